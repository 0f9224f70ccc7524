//! A chip's settings, of which some may be missing, and the files that hold them.

pub(crate) mod edit;
pub(crate) mod field;
mod read;
mod save;
mod session_file;

use anyhow::{Result, ensure};
use tvproc_core::table::{FieldInfo, MAX_REGISTERS};
use tvproc_core::{AcceptHazard, SubAddress};

use self::field::Value;
pub(crate) use self::read::SettingsFile;
pub(crate) use self::save::Target;
pub(crate) use self::session_file::{SessionFile, warn_of_defaults};
use crate::chips::{Map, Supported, description};
use crate::wording::list;

/// The version of the file format. `docs/reference/settings-files.md` describes it.
const VERSION: i64 = 1;

/// The keys of a settings file that are not fields.
pub(crate) const KEYS: [&str; 5] = ["version", "chip", "missing", "unassigned", description::KEY];

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) map: &'static Map,
    /// The settings' bytes, then zeros. Missing bits are at their defaults here.
    values: [u8; MAX_REGISTERS],
    /// The same layout, with a 1 for each bit that is missing.
    missing: [u8; MAX_REGISTERS],
}

impl Settings {
    /// Settings of which everything is missing.
    pub(crate) fn empty(map: &'static Map) -> Self {
        let mut settings = Self::from_bytes(map, &map.defaults);
        settings.missing[..map.defaults.len()].fill(0xff);
        settings
    }

    pub(crate) fn complete<C: Supported>(values: C) -> Self {
        Self::from_bytes(C::map(), values.bytes())
    }

    fn from_bytes(map: &'static Map, bytes: &[u8]) -> Self {
        let mut values = [0; MAX_REGISTERS];
        values[..bytes.len()].copy_from_slice(bytes);
        Self {
            map,
            values,
            missing: [0; MAX_REGISTERS],
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.missing == Self::empty(self.map).missing
    }

    /// The settings as their driver's type, with defaults for what is missing.
    ///
    /// The caller tells the user of the [`gaps`](Self::gaps).
    pub(crate) fn or_defaults<C: Supported>(&self) -> C {
        assert_eq!(self.map.name, C::NAME, "a file's chip is checked first");
        let mut typed = C::DEFAULT;
        let bytes = typed.bytes_mut(AcceptHazard);
        bytes.copy_from_slice(&self.values[..bytes.len()]);
        typed
    }

    /// The same registers under `map`, which is another description of the same chip.
    pub(crate) fn remapped(&self, map: &'static Map) -> Result<Self> {
        if map.description == self.map.description {
            return Ok(*self);
        }
        let mut remapped = Self::empty(map);
        for (old, at) in self.map.sub_addresses().iter().enumerate() {
            let new = map.sub_addresses().iter().position(|it| it == at);
            ensure!(
                new.is_some() || self.missing[old] == 0xff,
                "it holds register {at}, which the chip's description now lacks"
            );
            if let Some(new) = new {
                remapped.values[new] = self.values[old];
                remapped.missing[new] = self.missing[old];
            }
        }
        Ok(remapped)
    }

    pub(crate) fn get(&self, field: FieldInfo) -> Value {
        // `get` makes a code of the mask's bits, and `convert` gives the bits back.
        let missing = field.bits().scale().convert(field.get(&self.missing));
        let code = field.get(&self.values) & !missing;
        Value { code, missing }
    }

    /// Places the bits of a field that is not derived, and moves no other.
    fn put(&mut self, field: FieldInfo, value: Value) {
        let code = value.code | self.map.default_code(field) & value.missing;
        field::place(field, &mut self.values, field.bits().scale().convert(code));
        field::place(field, &mut self.missing, value.missing);
    }

    fn mark_known(&mut self, field: FieldInfo) {
        field::place(field, &mut self.missing, 0);
    }

    /// The register at `index` of the map, if all of it is known.
    pub(crate) fn register(&self, index: usize) -> Option<u8> {
        (self.missing[index] == 0).then(|| self.values[index])
    }

    pub(crate) fn set_register(&mut self, index: usize, byte: u8) {
        self.values[index] = byte;
        self.missing[index] = 0;
    }

    /// For each register, the bits that belong to no field, if they are known.
    pub(crate) fn unassigned(&self) -> Vec<(SubAddress, Option<u8>)> {
        let bits = |index: usize| {
            let mask = self.map.unassigned[index];
            (self.missing[index] & mask == 0).then(|| self.values[index] & mask)
        };
        let registers = self.map.sub_addresses().iter().enumerate();
        registers.map(|(index, &at)| (at, bits(index))).collect()
    }

    /// Counts a register as known once all its fields are.
    fn settle(&mut self) {
        for (missing, mask) in self.missing.iter_mut().zip(&self.map.unassigned) {
            if *missing & !mask == 0 {
                *missing = 0;
            }
        }
    }

    /// Takes new `bytes`. A field that they change is no longer missing.
    pub(crate) fn update(&mut self, bytes: &[u8]) {
        for field in self.map.stored() {
            if field.get(bytes) != field.get(&self.values) {
                self.mark_known(field);
            }
        }
        self.values[..bytes.len()].copy_from_slice(bytes);
        self.settle();
    }

    /// These settings, with what they lack taken from `other`.
    fn or(mut self, other: &Self) -> Self {
        let bytes = self.values.iter_mut().zip(&mut self.missing);
        for (index, (value, missing)) in bytes.enumerate() {
            *value = *value & !*missing | other.values[index] & *missing;
            *missing &= other.missing[index];
        }
        self.settle();
        self
    }

    pub(crate) fn missing_registers(&self) -> Vec<SubAddress> {
        let registers = self.map.sub_addresses().iter().zip(self.missing);
        let missing = registers.filter(|&(_, missing)| missing != 0);
        missing.map(|(&at, _)| at).collect()
    }

    /// Names the registers and fields that are missing, if any are.
    pub(crate) fn gaps(&self) -> Option<String> {
        let is_lacking = |&field: &_| self.get(field).missing != 0 && !field::is_register(field);
        let fields = list(self.map.stored().filter(is_lacking).map(|it| it.name()));
        let registers = match self.missing_registers().as_slice() {
            [] => return (!fields.is_empty()).then_some(fields),
            [one] => format!("register {one}"),
            several => format!("registers {}", self.map.list(several)),
        };
        if fields.is_empty() {
            return Some(registers);
        }
        Some(format!("{registers} ({fields})"))
    }

    /// A line such as `contrast 64 → 70` for each difference from `self` to `next`.
    pub(crate) fn changes(&self, next: &Self) -> Vec<String> {
        let fields = (self.map.stored()).filter(|&field| self.get(field) != next.get(field));
        let fields = fields.map(|field| {
            let [old, new] = [self, next].map(|settings| settings.get(field).shown(field));
            format!("{} {old} → {new}", field.name())
        });
        let pairs = self.unassigned().into_iter().zip(next.unassigned());
        let unassigned = pairs.filter_map(|((at, old), (_, new))| {
            let shown = |bits: Option<u8>| bits.map_or("missing".into(), |it| format!("{it:#04x}"));
            (old.unwrap_or(0) != new.unwrap_or(0))
                .then(|| format!("unassigned.{at} {} → {}", shown(old), shown(new)))
        });
        fields.chain(unassigned).collect()
    }
}
