//! The chips under test. A new I²C chip is one more row of the table at the end.

use tvproc_core::Standard::{PalM, PalN, Secam};
use tvproc_core::controls::*;
use tvproc_core::{Standard, Standards};
use tvproc_sim::{self as sim, Bus};

use crate::rig::{Modelled, Seen, Subject};

/// Controls, each with the name of its field.
pub(crate) type Controls<C> = Vec<(&'static str, Control<C>)>;

fn picture<C: Contrast + Colour + Tint>() -> Controls<C> {
    vec![
        ("contrast", C::CONTRAST),
        ("colour", C::COLOUR),
        ("tint", C::TINT),
    ]
}

fn adjustments<C: Brightness + Sharpness + WhiteBalance + HorizontalPosition>() -> Controls<C> {
    vec![
        ("brightness", C::BRIGHTNESS),
        ("sharpness", C::SHARPNESS),
        ("drive_red", C::DRIVE_RED),
        ("drive_blue", C::DRIVE_BLUE),
        ("horizontal_position", C::HORIZONTAL_POSITION),
    ]
}

fn cutoffs<C: Cutoff>() -> Controls<C> {
    vec![
        ("cutoff_red", C::CUTOFF_RED),
        ("cutoff_green", C::CUTOFF_GREEN),
        ("cutoff_blue", C::CUTOFF_BLUE),
    ]
}

fn an5693k_with_secam(bus: &Bus, seed: u64) -> sim::An5693k {
    let chip = sim::An5693k::new(bus, seed);
    chip.set_secam_decoder(true);
    chip
}

const ALL: Standards = Standards::ALL;
const NO_SECAM: Standards = ALL.without(Secam);
const NTSC: Standards = Standards::of(&[Standard::Ntsc]);

/// Every standard that the usual two crystals serve.
pub(crate) const USUAL: Standards = ALL.without(PalM).without(PalN);

impl Subject for tvproc_upc1830::Settings {
    const DECODES: Standards = NO_SECAM;

    fn controls() -> Controls<Self> {
        picture()
    }
}

/// Implements the traits for each row, and defines two macros that make tests of generic functions:
/// `on_i2c_chips!` for those over [`Modelled`], and `on_all_chips!` for those over a
/// [`Rig`](crate::rig::Rig). `$d` is a dollar sign for them to use.
macro_rules! i2c_chips {
    ($d:tt $($name:ident: $settings:ty, $model:ident, $new:expr, $decodes:expr, [$($group:ident),+];)+) => {
        $(
            impl Subject for $settings {
                const DECODES: Standards = $decodes;

                fn controls() -> Controls<Self> {
                    [$($group()),+].concat()
                }
            }

            impl Modelled for $settings {
                type Model = sim::$model::Model;

                fn model(bus: &Bus, seed: u64) -> sim::Chip<Self::Model> {
                    $new(bus, seed)
                }

                fn seen(chip: &sim::Chip<Self::Model>) -> Seen {
                    let state = chip.state();
                    Seen {
                        picture: [state.contrast, state.colour, state.tint].map(u16::from),
                        standard: state.standard,
                        colour_found: state.colour_found,
                        hazardous: !state.hazards.is_empty(),
                    }
                }
            }
        )+

        macro_rules! on_i2c_chips {
            ($d($d test:ident),+ $d(,)?) => { $d(mod $d test { $(
                #[test]
                fn $name() {
                    super::$d test::<$settings>();
                }
            )+ })+ };
        }

        macro_rules! on_all_chips {
            ($d($d test:ident),+ $d(,)?) => { $d(mod $d test {
                $(
                    #[test]
                    fn $name() {
                        super::$d test::<crate::rig::OnBus<$settings>>();
                    }
                )+

                #[test]
                fn upc1830() {
                    super::$d test::<crate::rig::OnPins>();
                }
            })+ };
        }
    };
}

// Name, settings, model, its constructor, the standards of the best board, and the controls.
i2c_chips! { $
    an5693k: tvproc_an5693k::Settings, an5693k, an5693k_with_secam, ALL, [picture, adjustments, cutoffs];
    an5607nk: tvproc_an5607nk::Settings, an5607nk, sim::An5607nk::new, NO_SECAM, [picture, adjustments, cutoffs];
    m52775fp: tvproc_m52775fp::Settings, m52775fp, sim::M52775fp::new, NTSC, [picture, adjustments, cutoffs];
    mc44002: tvproc_mc44002::Settings, mc44002, sim::Mc44002::new, ALL, [picture, adjustments];
    mc44007: tvproc_mc44002::Mc44007Settings, mc44002, sim::Mc44002::new_mc44007, NO_SECAM, [picture, adjustments];
}
