//! The linker for x86-64 Linux.
//!
//! The runtime is already a whole executable at a fixed address. The object file's sections are
//! appended to it as one more segment, in the place of its `PT_NOTE` header, and it is told where
//! they are. Section headers and symbols are written too, so `strip` and debuggers work.

use aacs_runtime::abi::HOOKS_SECTION;
use object::elf::{self, FileHeader64, ProgramHeader64, SectionHeader64, Sym64};
use object::read::elf::{ElfFile64, FileHeader};
use object::{LittleEndian as LE, Object, ObjectSection, ObjectSymbol, SymbolKind, U16, U32, U64, pod};

use super::segment::{Linked, Segment, pad};

const PAGE: usize = 4096;

type Elf<'a> = ElfFile64<'a, LE>;

pub(super) fn link(runtime_bytes: &[u8], object_bytes: &[u8]) -> Linked<Vec<u8>> {
    let (runtime, object) = (Elf::parse(runtime_bytes)?, Elf::parse(object_bytes)?);
    let hooks = runtime.section_by_name(HOOKS_SECTION).ok_or("the runtime has no hooks")?;

    let mut headers = runtime.elf_program_headers().to_vec();
    let is_load = |header: &ProgramHeader64<LE>| header.p_type.get(LE) == elf::PT_LOAD;
    let last_load = headers.iter().rposition(is_load).ok_or("the runtime loads nothing")?;
    let end = headers[last_load].p_vaddr.get(LE) + headers[last_load].p_memsz.get(LE);
    let segment = Segment::new(&object, end.next_multiple_of(PAGE as u64), hooks.data()?)?;

    let mut file = Vec::with_capacity(runtime_bytes.len() + object_bytes.len() + 2 * PAGE);
    file.extend(runtime_bytes);
    let hooks_at = hooks.file_range().ok_or("the runtime's hooks are not in its file")?.0 as usize;
    segment.fill_hooks(&object, &mut file[hooks_at..])?;
    pad(&mut file, PAGE);
    let segment_at = file.len() as u64;
    file.extend(&segment.bytes);

    // Loadable segments must be listed in order of address.
    let note = headers
        .iter()
        .rposition(|header| header.p_type.get(LE) == elf::PT_NOTE)
        .ok_or("the runtime has no spare header")?;
    headers.insert(last_load + 1, program_header(&segment, segment_at));
    headers.remove(if note > last_load { note + 1 } else { note });
    let mut file_header = *runtime.elf_header();
    let headers_at = file_header.e_phoff(LE) as usize;
    let header_bytes = pod::bytes_of_slice(&headers);
    file[headers_at..headers_at + header_bytes.len()].copy_from_slice(header_bytes);

    describe_sections(&mut file, &mut file_header, &runtime, &object, &segment, segment_at)?;
    file[..size_of::<FileHeader64<LE>>()].copy_from_slice(pod::bytes_of(&file_header));
    Ok(file)
}

fn program_header(segment: &Segment, offset: u64) -> ProgramHeader64<LE> {
    let (address, size) = (U64::new(LE, segment.address), U64::new(LE, segment.bytes.len() as u64));
    ProgramHeader64 {
        p_type: U32::new(LE, elf::PT_LOAD),
        p_flags: U32::new(LE, elf::PF_R | elf::PF_X),
        p_offset: U64::new(LE, offset),
        p_vaddr: address,
        p_paddr: address,
        p_filesz: size,
        p_memsz: size,
        p_align: U64::new(LE, PAGE as u64),
    }
}

/// Adds a name to a table of strings, and gives its offset.
fn add_name(table: &mut Vec<u8>, name: &[u8]) -> U32<LE> {
    let offset = U32::new(LE, table.len() as u32);
    table.extend(name);
    table.push(0);
    offset
}

/// The symbols of the program's functions, and their names.
fn function_symbols(object: &Elf<'_>, segment: &Segment, section: u16) -> Linked<(Vec<Sym64<LE>>, Vec<u8>)> {
    let (mut symbols, mut names) = (vec![Sym64::default()], vec![0]);
    for symbol in object.symbols().filter(|symbol| symbol.kind() == SymbolKind::Text) {
        if let Some(address) = segment.address_of(&symbol) {
            symbols.push(Sym64 {
                st_name: add_name(&mut names, symbol.name_bytes()?),
                st_info: elf::STB_GLOBAL << 4 | elf::STT_FUNC,
                st_other: 0,
                st_shndx: U16::new(LE, section),
                st_value: U64::new(LE, address),
                st_size: U64::new(LE, symbol.size()),
            });
        }
    }
    Ok((symbols, names))
}

/// Appends a new table of sections: the runtime's own, which has been stripped, and ours.
fn describe_sections(
    file: &mut Vec<u8>,
    file_header: &mut FileHeader64<LE>,
    runtime: &Elf<'_>,
    object: &Elf<'_>,
    segment: &Segment,
    segment_at: u64,
) -> Linked<()> {
    let mut sections = file_header.section_headers(LE, runtime.data())?.to_vec();
    let names_index = usize::from(file_header.e_shstrndx(LE));
    let mut names = runtime.section_by_index(object::SectionIndex(names_index))?.data()?.to_vec();
    let blank = sections[0];
    let append = |file: &mut Vec<u8>, like: SectionHeader64<LE>, bytes: &[u8]| {
        pad(file, 8);
        let sh_offset = U64::new(LE, file.len() as u64);
        file.extend(bytes);
        SectionHeader64 { sh_offset, sh_size: U64::new(LE, bytes.len() as u64), ..like }
    };
    let mut named = |name: &str, kind: u32| SectionHeader64 {
        sh_name: add_name(&mut names, name.as_bytes()),
        sh_type: U32::new(LE, kind),
        sh_addralign: U64::new(LE, 8),
        ..blank
    };

    let (symbols, symbol_names) = function_symbols(object, segment, sections.len() as u16)?;
    sections.push(SectionHeader64 {
        sh_flags: U64::new(LE, (elf::SHF_ALLOC | elf::SHF_EXECINSTR).into()),
        sh_addr: U64::new(LE, segment.address),
        sh_offset: U64::new(LE, segment_at),
        sh_size: U64::new(LE, segment.bytes.len() as u64),
        ..named(".aacs", elf::SHT_PROGBITS)
    });
    let symbol_table = SectionHeader64 {
        sh_link: U32::new(LE, sections.len() as u32 + 1),
        sh_info: U32::new(LE, 1),
        sh_entsize: U64::new(LE, size_of::<Sym64<LE>>() as u64),
        ..named(".symtab", elf::SHT_SYMTAB)
    };
    sections.push(append(file, symbol_table, pod::bytes_of_slice(&symbols)));
    sections.push(append(file, named(".strtab", elf::SHT_STRTAB), &symbol_names));
    sections[names_index] = append(file, sections[names_index], &names);

    file_header.e_shoff = append(file, blank, pod::bytes_of_slice(&sections)).sh_offset;
    file_header.e_shnum = U16::new(LE, sections.len() as u16);
    Ok(())
}
