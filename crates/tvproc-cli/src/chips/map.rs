//! What the tool knows of a chip as data, whether it is built in or comes from a chip file.

use std::fmt::{self, Debug, Formatter};

use anyhow::{Context, Result};
use tvproc_core::table::{FieldInfo, Fields, Table};
use tvproc_core::{AcceptHazard, Chip, SubAddress};

use crate::drivers::ReadFlags;
use crate::wording::{list, nearest, quoted, ranges};

/// A chip's register map.
pub(crate) struct Map {
    pub(crate) name: &'static str,
    pub(crate) fields: Fields,
    /// `None` for a chip without a bus.
    pub(crate) table: Option<&'static Table>,
    /// The bytes of the default settings. They are zeros on a described chip, whose defaults we
    /// do not know.
    pub(crate) defaults: Vec<u8>,
    /// `None` unless we know the names of the chip's status flags.
    pub(crate) flags: Option<ReadFlags>,
    /// The text that a described chip was made from. A built-in chip has none.
    pub(crate) description: Option<&'static str>,
    /// The fields that a settings file stores. No two share a bit.
    stored: Vec<FieldInfo>,
    /// For each byte of the settings, the bits that belong to no stored field.
    pub(crate) unassigned: Vec<u8>,
}

impl Map {
    pub(super) fn built_in<C: Chip>(
        table: Option<&'static Table>,
        flags: Option<ReadFlags>,
    ) -> Self {
        Self {
            table,
            flags,
            ..Self::new(C::NAME, Fields::of::<C>(), C::DEFAULT.bytes().to_vec())
        }
    }

    pub(super) fn described(table: &'static Table, text: &'static str) -> Self {
        let zeros = vec![0; table.layout().protocol.sub_addresses.len()];
        Self {
            table: Some(table),
            description: Some(text),
            ..Self::new(table.name(), table.fields(), zeros)
        }
    }

    fn new(name: &'static str, fields: Fields, defaults: Vec<u8>) -> Self {
        let mut unassigned = vec![0xff; defaults.len()];
        let mut stored = Vec::new();
        // A described chip's whole registers come last. So `r0a` is stored only while the user has
        // named none of its bits.
        for field in fields.iter().filter(|it| !it.bits().is_derived()) {
            let spans = field.bits().spans();
            let is_free =
                (spans.iter()).all(|it| it.mask() & !unassigned[usize::from(it.index)] == 0);
            if is_free {
                (spans.iter()).for_each(|it| unassigned[usize::from(it.index)] &= !it.mask());
                stored.push(field);
            }
        }
        Self {
            name,
            fields,
            table: None,
            defaults,
            flags: None,
            description: None,
            stored,
            unassigned,
        }
    }

    /// The chip's table, or the error for asking a chip without a bus for `what`.
    pub(crate) fn bus(&self, what: &str) -> Result<&'static Table> {
        self.table.ok_or_else(|| no_bus(self.name, what))
    }

    /// The 7-bit address, if the chip has a bus.
    pub(crate) fn address(&self) -> Option<u8> {
        self.table.map(|table| table.layout().protocol.address)
    }

    /// The chip's registers. A chip without a bus has none.
    pub(crate) fn sub_addresses(&self) -> &'static [SubAddress] {
        (self.table).map_or(&[], |table| table.layout().protocol.sub_addresses)
    }

    /// Some of the chip's registers, for a message. A described chip may have many that no set
    /// writes, so those come as ranges.
    pub(crate) fn list(&self, registers: &[SubAddress]) -> String {
        match self.description {
            Some(_) => ranges(registers.iter().map(|at| at.0)),
            None => list(registers),
        }
    }

    pub(crate) fn stored(&self) -> impl Iterator<Item = FieldInfo> {
        self.stored.iter().copied()
    }

    pub(crate) fn is_stored(&self, field: FieldInfo) -> bool {
        self.stored().any(|it| it.name() == field.name())
    }

    /// The stored fields that `field` is made of: itself, or those that move as it is swept.
    pub(crate) fn parts(&self, field: FieldInfo) -> Vec<FieldInfo> {
        if self.is_stored(field) {
            return vec![field];
        }
        let moves = |part: &FieldInfo| {
            (0..=field.bits().max()).any(|code| {
                let mut trial = self.defaults.clone();
                field.bits().put(&mut trial, code, AcceptHazard);
                part.get(&trial) != self.default_code(*part)
            })
        };
        self.stored().filter(moves).collect()
    }

    pub(crate) fn default_code(&self, field: FieldInfo) -> u16 {
        field.get(&self.defaults)
    }

    /// The sub-address and the number of each bit of `field`, most significant first.
    ///
    /// There are none for a derived control, or on a chip without a bus.
    pub(crate) fn bits(&self, field: FieldInfo) -> Vec<(SubAddress, u8)> {
        if self.table.is_none() || field.bits().is_derived() {
            return Vec::new();
        }
        let bits = field.bits().spans().iter().flat_map(|span| {
            let numbers = (span.offset..span.offset + span.width).rev();
            numbers.map(|bit| (span.sub_address, bit))
        });
        bits.collect()
    }

    pub(crate) fn field_names(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.fields.iter().map(|field| field.name())
    }

    /// The field called `name`, or an error with the nearest name.
    pub(crate) fn find(&self, name: &str) -> Result<FieldInfo> {
        self.fields.find(name).with_context(|| {
            format!(
                "the {} has no field {}; the nearest is `{}`",
                self.name,
                quoted(name.as_bytes()),
                nearest(name, self.field_names())
            )
        })
    }
}

impl Debug for Map {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The error for asking a chip that is controlled by voltages for `what`.
pub(crate) fn no_bus(name: &str, what: &str) -> anyhow::Error {
    anyhow::anyhow!(
        "the {name} has no bus, so {what} does not apply; `tvproc apply {name}` prints its pins' levels"
    )
}
