//! The linker for x86-64 Windows.
//!
//! The runtime is already a whole executable. The object file's sections are appended to it as one more
//! section, and it is told where they are. Windows loads a program at a random address, so that section
//! ends with a new table of base relocations: the runtime's, and then ours.

use aacs_runtime::abi::HOOKS_SECTION;
use object::pe::{self, ImageDataDirectory, ImageNtHeaders64, ImageSectionHeader};
use object::read::coff::CoffFile;
use object::read::pe::PeFile64;
use object::{LittleEndian as LE, Object, ObjectSection, U32, pod};

use super::segment::{Linked, Segment, pad};

/// What one block of base relocations covers.
const PAGE: u32 = 4096;
/// As on Linux. Windows's linkers give the main thread 1 or 2 MiB.
const STACK_BYTES: u64 = 8 << 20;

pub(super) fn link(runtime_bytes: &[u8], object_bytes: &[u8]) -> Linked<Vec<u8>> {
    let (runtime, object) = (PeFile64::parse(runtime_bytes)?, <CoffFile>::parse(object_bytes)?);
    let hooks = runtime.section_by_name(HOOKS_SECTION).ok_or("the runtime has no hooks")?;
    let old = &runtime.nt_headers().optional_header;
    let (start, file_alignment) = (old.size_of_image.get(LE), old.file_alignment.get(LE) as usize);
    let mut segment = Segment::new(&object, old.image_base.get(LE) + u64::from(start), hooks.data()?)?;

    let mut file = Vec::with_capacity(runtime_bytes.len() + object_bytes.len() + 2 * PAGE as usize);
    file.extend(runtime_bytes);
    let hooks_at = hooks.file_range().ok_or("the runtime's hooks are not in its file")?.0 as usize;
    segment.fill_hooks(&object, &mut file[hooks_at..])?;

    let ours = segment.pointers.iter().map(|&at| start + at as u32);
    let pointers = ours.chain([hooks.pe_section().virtual_address.get(LE)]).collect();
    let old_table = runtime.data_directory(pe::IMAGE_DIRECTORY_ENTRY_BASERELOC);
    let old_table = old_table.ok_or("the runtime has no base relocations")?;
    let table =
        [old_table.data(runtime_bytes, &runtime.section_table())?, &base_relocations(pointers)].concat();
    pad(&mut segment.bytes, 4);
    let table_entry = ImageDataDirectory {
        virtual_address: word(start as usize + segment.bytes.len())?,
        size: word(table.len())?,
    };
    segment.bytes.extend(table);

    pad(&mut file, file_alignment);
    let section_at = file.len();
    file.extend(&segment.bytes);
    pad(&mut file, file_alignment);
    let flags = pe::IMAGE_SCN_CNT_CODE | pe::IMAGE_SCN_MEM_EXECUTE | pe::IMAGE_SCN_MEM_READ;
    let section = ImageSectionHeader {
        name: *b".aacs\0\0\0",
        virtual_size: word(segment.bytes.len())?,
        virtual_address: U32::new(LE, start),
        size_of_raw_data: word(file.len() - section_at)?,
        pointer_to_raw_data: word(section_at)?,
        characteristics: U32::new(LE, flags),
        ..ImageSectionHeader::default()
    };
    let headers_at = runtime.dos_header().nt_headers_offset() as usize;
    update_headers(&mut file[headers_at..old.size_of_headers.get(LE) as usize], section, table_entry)?;
    Ok(file)
}

fn word(number: usize) -> Linked<U32<LE>> {
    Ok(U32::new(LE, number.try_into()?))
}

/// For the 64-bit pointers at these addresses, which count from the start of the image.
fn base_relocations(mut pointers: Vec<u32>) -> Vec<u8> {
    pointers.sort_unstable();
    let mut table = Vec::new();
    for block in pointers.chunk_by(|one, next| one / PAGE == next / PAGE) {
        let size = 8 + 2 * block.len().next_multiple_of(2) as u32;
        table.extend([block[0] / PAGE * PAGE, size].into_iter().flat_map(u32::to_le_bytes));
        let entries = block.iter().map(|pointer| pe::IMAGE_REL_BASED_DIR64 << 12 | (pointer % PAGE) as u16);
        table.extend(entries.flat_map(u16::to_le_bytes));
        pad(&mut table, 4);
    }
    table
}

/// `bytes` go from the NT headers to the end of the space for headers.
fn update_headers(
    bytes: &mut [u8],
    section: ImageSectionHeader,
    relocations: ImageDataDirectory,
) -> Linked<()> {
    let no_room = |()| "the runtime has no room for one more section";
    let (headers, rest) = pod::from_bytes_mut::<ImageNtHeaders64>(bytes).map_err(no_room)?;
    let ImageNtHeaders64 { file_header, optional_header: image, .. } = headers;
    let directory_count = image.number_of_rva_and_sizes.get(LE) as usize;
    let (directories, rest) = pod::slice_from_bytes_mut(rest, directory_count).map_err(no_room)?;
    directories[pe::IMAGE_DIRECTORY_ENTRY_BASERELOC] = relocations;
    let last = file_header.number_of_sections.get(LE);
    let (sections, _) = pod::slice_from_bytes_mut(rest, usize::from(last) + 1).map_err(no_room)?;
    sections[usize::from(last)] = section;
    file_header.number_of_sections.set(LE, last + 1);

    let end = section.virtual_address.get(LE) as usize + section.virtual_size.get(LE) as usize;
    image.size_of_image = word(end.next_multiple_of(image.section_alignment.get(LE) as usize))?;
    image.size_of_code.set(LE, image.size_of_code.get(LE) + section.size_of_raw_data.get(LE));
    image.size_of_stack_reserve.set(LE, STACK_BYTES);
    // Zero means that there is none. Windows checks only those of drivers.
    image.check_sum.set(LE, 0);
    // So that the same sources give the same bytes.
    file_header.time_date_stamp.set(LE, 0);
    Ok(())
}
