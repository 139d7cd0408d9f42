//! What the built-in linkers share: an object file as one block of memory, with its relocations applied.

use std::error::Error;

use aacs_runtime::abi::{DESCRIPTOR_SYMBOL, Import};
use object::{
    Object, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget, SectionIndex, SectionKind,
};
use rustc_hash::FxHashMap;

pub(super) type Linked<T> = Result<T, Box<dyn Error>>;

pub(super) struct Segment {
    pub address: u64,
    pub bytes: Vec<u8>,
    /// The offsets of the absolute addresses in it, which must change if the program is loaded elsewhere.
    pub pointers: Vec<usize>,
    /// Where each section of the object file starts in it.
    starts: FxHashMap<SectionIndex, usize>,
}

impl Segment {
    /// `hooks` are the bytes of the runtime's [`aacs_runtime::abi::Hooks`].
    pub fn new<'a>(object: &impl Object<'a>, address: u64, hooks: &[u8]) -> Linked<Segment> {
        let mut segment =
            Segment { address, bytes: Vec::new(), pointers: Vec::new(), starts: FxHashMap::default() };
        for section in object.sections() {
            if matches!(section.kind(), SectionKind::Text | SectionKind::Data | SectionKind::ReadOnlyData) {
                pad(&mut segment.bytes, section.align().max(1) as usize);
                segment.starts.insert(section.index(), segment.bytes.len());
                segment.bytes.extend(section.data()?);
            }
        }
        let addresses = hooks.as_chunks().0.iter().skip(1).map(|word| u64::from_le_bytes(*word));
        segment
            .relocate(object, &Import::ALL.iter().map(|import| import.symbol()).zip(addresses).collect())?;
        Ok(segment)
    }

    pub fn address_of<'a>(&self, symbol: &impl ObjectSymbol<'a>) -> Option<u64> {
        Some(self.address + *self.starts.get(&symbol.section_index()?)? as u64 + symbol.address())
    }

    /// Gives the runtime the address of the program's descriptor.
    pub fn fill_hooks<'a>(&self, object: &impl Object<'a>, hooks: &mut [u8]) -> Linked<()> {
        let descriptor = object.symbol_by_name(DESCRIPTOR_SYMBOL).and_then(|symbol| self.address_of(&symbol));
        hooks[..8].copy_from_slice(&descriptor.ok_or("the program has no descriptor")?.to_le_bytes());
        Ok(())
    }

    fn relocate<'a>(&mut self, object: &impl Object<'a>, imports: &FxHashMap<&str, u64>) -> Linked<()> {
        for section in object.sections() {
            let Some(&start) = self.starts.get(&section.index()) else { continue };
            for (offset, relocation) in section.relocations() {
                let RelocationTarget::Symbol(index) = relocation.target() else {
                    return Err("a relocation names no symbol".into());
                };
                let symbol = object.symbol_by_index(index)?;
                let target = match self.address_of(&symbol) {
                    Some(address) => address,
                    None => {
                        let name = symbol.name()?;
                        *imports.get(name).ok_or_else(|| format!("the runtime has no `{name}`"))?
                    }
                };
                let (at, target) = (start + offset as usize, target.wrapping_add_signed(relocation.addend()));
                // COFF keeps a part of the addend in the place itself, where ELF leaves zeros.
                let place = &mut self.bytes[at..];
                match (relocation.kind(), relocation.size()) {
                    (RelocationKind::Absolute, 64) if let Some(place) = place.first_chunk_mut() => {
                        *place = target.wrapping_add(u64::from_le_bytes(*place)).to_le_bytes();
                        self.pointers.push(at);
                    }
                    (RelocationKind::Relative | RelocationKind::PltRelative, 32)
                        if let Some(place) = place.first_chunk_mut() =>
                    {
                        let distance = target.wrapping_sub(self.address + at as u64) as i64;
                        *place =
                            i32::try_from(distance + i64::from(i32::from_le_bytes(*place)))?.to_le_bytes();
                    }
                    (kind, size) => {
                        return Err(
                            format!("a {size}-bit relocation of kind {kind:?} is not supported").into()
                        );
                    }
                }
            }
        }
        Ok(())
    }
}

pub(super) fn pad(bytes: &mut Vec<u8>, alignment: usize) {
    bytes.resize(bytes.len().next_multiple_of(alignment), 0);
}
