//! The chips that the tool knows, and the way from a chip's name to its settings type.

use std::fmt::{self, Display, Formatter};
use std::sync::LazyLock;

use anyhow::Result;
use clap::builder::PossibleValue;
use tvproc_core::{Chip, ColourStandard, Registers, SubAddress};
use tvproc_sim as sim;

use crate::drivers::Control;

/// The settings of a chip in the table below.
pub(crate) trait Supported: ColourStandard {
    /// The path by which firmware names this type.
    const PATH: &'static str;

    fn control() -> &'static Control<Self>;

    /// The chip's registers; none without a bus.
    fn sub_addresses() -> &'static [SubAddress] {
        let protocol = Self::control().protocol.as_ref();
        protocol.map_or(&[], |protocol| protocol.sub_addresses)
    }
}

/// Work that is written once for every chip.
pub(crate) trait Job {
    fn run<C: Supported>(self) -> Result<()>;
}

/// Work that is written once for every chip with a bus.
pub(crate) trait BusJob {
    fn run<C: Registers>(self) -> Result<()>;
}

macro_rules! chips {
    (@bus i2c $job:ident $settings:ty) => { Some($job.run::<$settings>()) };
    (@bus pins $job:ident $settings:ty) => { None };
    ($($chip:ident on $wiring:ident: $settings:ty = $control:expr;)+) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub(crate) enum ChipName { $($chip),+ }

        impl ChipName {
            pub(crate) const ALL: &[Self] = &[$(Self::$chip),+];

            pub(crate) fn as_str(self) -> &'static str {
                match self { $(Self::$chip => <$settings>::NAME),+ }
            }

            /// The 7-bit address, if the chip has a bus.
            pub(crate) fn address(self) -> Option<u8> {
                let protocol = match self { $(Self::$chip => &<$settings>::control().protocol),+ };
                protocol.as_ref().map(|protocol| protocol.address)
            }

            pub(crate) fn run(self, job: impl Job) -> Result<()> {
                match self { $(Self::$chip => job.run::<$settings>()),+ }
            }

            /// Runs `job`, unless the chip has no bus.
            pub(crate) fn run_on_bus(self, job: impl BusJob) -> Option<Result<()>> {
                match self { $(Self::$chip => chips!(@bus $wiring job $settings)),+ }
            }
        }

        $(impl Supported for $settings {
            const PATH: &'static str = stringify!($settings);

            fn control() -> &'static Control<Self> {
                static CONTROL: LazyLock<Control<$settings>> = LazyLock::new(|| $control);
                &CONTROL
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

impl clap::ValueEnum for ChipName {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.as_str()))
    }
}
