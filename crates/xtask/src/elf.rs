//! What the tasks need from a linked program.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use object::read::elf::{ElfFile32, ProgramHeader};
use object::{
    LittleEndian, Object, ObjectSection, ObjectSymbol, RelocationTarget, SectionKind, SymbolKind,
};

/// A function, a static or an absolute value.
#[derive(Debug)]
pub struct Symbol {
    /// Demangled, without its hash.
    pub name: String,
    /// Without the Thumb bit.
    pub address: u32,
    /// In bytes.
    pub size: u32,
}

/// A 32-bit little-endian program.
#[derive(Debug)]
pub struct Elf {
    /// What goes into flash, by address.
    pub segments: Vec<(u32, Vec<u8>)>,
    /// The bytes of its statics.
    pub ram: u32,
    /// Its symbol table.
    pub symbols: Vec<Symbol>,
    /// Where each reference stands and what it names, if it was linked with `--emit-relocs`.
    pub references: Vec<(u32, String)>,
}

impl Elf {
    /// Reads the ELF file at `path`.
    pub fn read(path: &Path) -> Result<Self> {
        let data = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        let file = ElfFile32::<LittleEndian>::parse(&*data)?;
        let demangle = |name: &str| format!("{:#}", rustc_demangle::demangle(name));

        let mut segments = Vec::new();
        for header in file.elf_program_headers() {
            let bytes = header.data(LittleEndian, &*data).unwrap_or_default();
            if header.p_type(LittleEndian) == object::elf::PT_LOAD && !bytes.is_empty() {
                segments.push((header.p_paddr(LittleEndian), bytes.to_vec()));
            }
        }

        let mut symbols = Vec::new();
        for symbol in file.symbols() {
            let thumb_bit = u32::from(symbol.kind() == SymbolKind::Text);
            symbols.push(Symbol {
                name: demangle(symbol.name()?),
                address: symbol.address() as u32 & !thumb_bit,
                size: symbol.size() as u32,
            });
        }

        let (mut ram, mut references) = (0, Vec::new());
        for section in file.sections() {
            if let SectionKind::Data | SectionKind::UninitializedData = section.kind() {
                ram += section.size() as u32;
            }
            for (address, relocation) in section.relocations() {
                if let RelocationTarget::Symbol(index) = relocation.target() {
                    let name = demangle(file.symbol_by_index(index)?.name()?);
                    references.push((address as u32, name));
                }
            }
        }
        Ok(Self {
            segments,
            ram,
            symbols,
            references,
        })
    }

    /// The bytes of flash that it takes.
    pub fn flash(&self) -> u32 {
        let sizes = self.segments.iter().map(|(_, bytes)| bytes.len() as u32);
        sizes.sum()
    }

    /// The address or value of the symbol `name`.
    pub fn value(&self, name: &str) -> Result<u32> {
        let symbol = self.symbols.iter().find(|symbol| symbol.name == name);
        Ok(symbol.with_context(|| format!("no symbol {name}"))?.address)
    }

    /// The function or static that holds `address`.
    pub fn symbol_at(&self, address: u32) -> Option<&Symbol> {
        let mut symbols = self.symbols.iter();
        symbols.find(|symbol| (symbol.address..symbol.address + symbol.size).contains(&address))
    }
}
