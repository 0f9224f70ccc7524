//! A chip's settings, of which some may be missing, and the files that hold them.

pub(crate) mod edit;
pub(crate) mod field;
mod read;
mod save;
mod session_file;

use tvproc_core::{AcceptHazard, Field, SubAddress};

use self::field::Value;
pub(crate) use self::read::File;
pub(crate) use self::save::Target;
pub(crate) use self::session_file::{SessionFile, warn_of_defaults};
use crate::chips::Supported;
use crate::wording::list;

/// The version of the file format. `docs/reference/settings-files.md` describes it.
const VERSION: i64 = 1;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Settings<C> {
    /// Missing bits are at their defaults here.
    values: C,
    /// The same layout, with a 1 for each bit that is missing.
    missing: C,
}

impl<C: Supported> Settings<C> {
    pub(crate) fn empty() -> Self {
        Self {
            values: C::DEFAULT,
            missing: filled(0xff),
        }
    }

    pub(crate) fn complete(values: C) -> Self {
        let missing = filled(0);
        Self { values, missing }
    }

    /// The settings with defaults for what is missing. Callers tell the user of the [`gaps`](Self::gaps).
    pub(crate) fn or_defaults(&self) -> C {
        self.values
    }

    pub(crate) fn get(&self, field: &Field<C>) -> Value {
        let missing = field.get(&self.missing);
        let code = field.get(&self.values) & !missing;
        Value { code, missing }
    }

    /// Places the bits of a stored field, and moves no other.
    fn put(&mut self, field: &Field<C>, value: Value) {
        let code = value.code | field.default_code() & value.missing;
        field::place(field, &mut self.values, code);
        field::place(field, &mut self.missing, value.missing);
    }

    /// The register at `index` of the map, if all of it is known.
    pub(crate) fn register(&self, index: usize) -> Option<u8> {
        (self.missing.bytes()[index] == 0).then(|| self.values.bytes()[index])
    }

    pub(crate) fn set_register(&mut self, index: usize, byte: u8) {
        self.values.bytes_mut(AcceptHazard)[index] = byte;
        self.missing.bytes_mut(AcceptHazard)[index] = 0;
    }

    /// For each register, the bits that belong to no field, if they are known.
    pub(crate) fn unassigned(&self) -> Vec<(SubAddress, Option<u8>)> {
        let masks = unassigned_masks::<C>();
        let bits = |index: usize| {
            let mask = masks.bytes()[index];
            (self.missing.bytes()[index] & mask == 0).then(|| self.values.bytes()[index] & mask)
        };
        let registers = C::sub_addresses().iter().enumerate();
        registers.map(|(index, &at)| (at, bits(index))).collect()
    }

    /// Takes each register whose fields are all known as whole.
    fn settle(&mut self) {
        let masks = unassigned_masks::<C>();
        let bytes = self.missing.bytes_mut(AcceptHazard).iter_mut();
        for (missing, mask) in bytes.zip(masks.bytes()) {
            if *missing & !mask == 0 {
                *missing = 0;
            }
        }
    }

    /// Takes `values`, and counts the fields that differ in it as known.
    pub(crate) fn update(&mut self, values: C) {
        for field in field::stored::<C>() {
            if field.get(&values) != field.get(&self.values) {
                field::place(field, &mut self.missing, 0);
            }
        }
        self.values = values;
        self.settle();
    }

    /// These settings, with what they lack taken from `other`.
    fn or(mut self, other: &Self) -> Self {
        let values = self.values.bytes_mut(AcceptHazard);
        let missing = self.missing.bytes_mut(AcceptHazard);
        for (index, (value, missing)) in values.iter_mut().zip(missing).enumerate() {
            *value = *value & !*missing | other.values.bytes()[index] & *missing;
            *missing &= other.missing.bytes()[index];
        }
        self.settle();
        self
    }

    pub(crate) fn missing_registers(&self) -> Vec<SubAddress> {
        let registers = C::sub_addresses().iter().zip(self.missing.bytes());
        let missing = registers.filter(|&(_, &missing)| missing != 0);
        missing.map(|(&at, _)| at).collect()
    }

    /// Names the registers and fields that are missing, if any are.
    pub(crate) fn gaps(&self) -> Option<String> {
        let fields = field::stored::<C>().filter(|field| self.get(field).missing != 0);
        let fields = list(fields.map(Field::name));
        match self.missing_registers().as_slice() {
            [] if fields.is_empty() => None,
            [] => Some(fields),
            [one] => Some(format!("register {one} ({fields})")),
            several => Some(format!("registers {} ({fields})", list(several))),
        }
    }

    /// A line such as `contrast 64 → 70` for each difference from `self` to `next`.
    pub(crate) fn changes(&self, next: &Self) -> Vec<String> {
        let fields = field::stored::<C>().filter(|field| self.get(field) != next.get(field));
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

fn filled<C: Supported>(byte: u8) -> C {
    let mut settings = C::DEFAULT;
    settings.bytes_mut(AcceptHazard).fill(byte);
    settings
}

/// Settings with a 1 for each bit that belongs to no field.
pub(crate) fn unassigned_masks<C: Supported>() -> C {
    let mut masks = filled(0xff);
    field::stored::<C>().for_each(|field| field::place(field, &mut masks, 0));
    masks
}
