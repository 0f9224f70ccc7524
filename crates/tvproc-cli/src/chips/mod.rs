//! The chips that the tool has built in, and those that users describe in a file.
//!
//! Most commands need only a chip's [`Map`], and so serve both kinds. A command that runs a driver
//! is a [`Job`], which needs the settings type of a built-in chip.

mod choice;
pub(crate) mod description;
pub(crate) mod file;
mod map;

use std::fmt::{self, Display, Formatter};
use std::sync::LazyLock;

use anyhow::{Context, Result};
use clap::ValueEnum;
use clap::builder::PossibleValue;
use tvproc_core::table::Table;
use tvproc_core::{Chip, ColourStandard};
use tvproc_sim as sim;

pub(crate) use self::choice::Choice;
pub(crate) use self::map::{Map, no_bus};
use crate::drivers::Control;

/// What the user is told on choosing a described chip.
pub(crate) fn unknown_hazards(name: &str) -> String {
    format!(
        "tvproc knows none of the {name}'s hazards, so it cannot refuse a value that harms the set"
    )
}

/// The settings of a chip in the table below.
pub(crate) trait Supported: ColourStandard {
    /// The path by which firmware names this type.
    const PATH: &'static str;

    fn control() -> &'static Control<Self>;

    fn map() -> &'static Map;
}

/// Work that is written once for every built-in chip.
pub(crate) trait Job {
    fn run<C: Supported>(self) -> Result<()>;
}

macro_rules! chips {
    (@table i2c $settings:ty) => { Some(Table::of::<$settings>()) };
    (@table pins $settings:ty) => { None };
    ($($chip:ident on $wiring:ident: $settings:ty = $control:expr;)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum ChipName { $($chip),+ }

        impl ChipName {
            pub(crate) const ALL: &[Self] = &[$(Self::$chip),+];

            pub(crate) fn as_str(self) -> &'static str {
                match self { $(Self::$chip => <$settings>::NAME),+ }
            }

            pub(crate) fn map(self) -> &'static Map {
                match self { $(Self::$chip => <$settings>::map()),+ }
            }

            pub(crate) fn run(self, job: impl Job) -> Result<()> {
                match self { $(Self::$chip => job.run::<$settings>()),+ }
            }
        }

        $(impl Supported for $settings {
            const PATH: &'static str = stringify!($settings);

            fn control() -> &'static Control<Self> {
                static CONTROL: LazyLock<Control<$settings>> = LazyLock::new(|| $control);
                &CONTROL
            }

            fn map() -> &'static Map {
                static MAP: LazyLock<Map> = LazyLock::new(|| {
                    let table = chips!(@table $wiring $settings);
                    Map::built_in::<$settings>(table, <$settings>::control().flags)
                });
                &MAP
            }
        })+
    };
}

chips! {
    An5693k on i2c: tvproc_an5693k::Settings = Control::i2c(sim::An5693k::new);
    An5607nk on i2c: tvproc_an5607nk::Settings = Control::i2c(sim::An5607nk::new);
    M52775fp on i2c: tvproc_m52775fp::Settings = Control::i2c(sim::M52775fp::new);
    Mc44002 on i2c: tvproc_mc44002::Settings = Control::i2c_with_status(sim::Mc44002::new);
    Mc44007 on i2c: tvproc_mc44002::Mc44007Settings = Control::i2c_with_status(sim::Mc44002::new_mc44007);
    Upc1830 on pins: tvproc_upc1830::Settings = Control::pins();
}

impl ChipName {
    /// The built-in chip that has `map`, for a command that needs its driver.
    pub(crate) fn of(map: &Map) -> Result<Self> {
        Self::from_str(map.name, false).ok().with_context(|| {
            format!(
                "the {} comes from a chip file, so tvproc has no driver and no model for it; \
                 it can only be decoded, or bridged by the adapter on --port",
                map.name
            )
        })
    }

    /// The chip that has this one's register map and can do more.
    pub(crate) fn subset_of(self) -> Option<Self> {
        (self == Self::Mc44007).then_some(Self::Mc44002)
    }
}

impl Display for ChipName {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl ValueEnum for ChipName {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.as_str()))
    }
}
