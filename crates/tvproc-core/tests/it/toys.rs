//! Three small chips, declared as a chip's crate would, and a mocked bus for them.
#![allow(dead_code, unreachable_pub)] // The macros write a library's API.

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use tvproc_core::{Driver, Registers};

pub use burst::{Burst, Source};
pub use long::Long;
pub use sparse::{Ready, Sparse};

pub const ADDRESS: u8 = 0x2a;

pub fn acked(bytes: &[u8]) -> Transaction {
    Transaction::write(ADDRESS, bytes.to_vec())
}

pub fn failed(bytes: &[u8]) -> Transaction {
    acked(bytes).with_error(ErrorKind::Bus)
}

/// Checks that `act` makes a driver with `settings`, already loaded, send exactly `frames`.
pub fn loaded<C: Registers>(
    settings: C,
    frames: &[Transaction],
    act: impl FnOnce(&mut Driver<C, Mock>),
) {
    let registers = C::SUB_ADDRESSES.iter().zip(settings.bytes());
    let mut expected: Vec<_> = match C::AUTO_INCREMENT {
        true => vec![acked(
            &[&[C::SUB_ADDRESSES[0].0], settings.bytes()].concat(),
        )],
        false => registers.map(|(at, &byte)| acked(&[at.0, byte])).collect(),
    };
    expected.extend_from_slice(frames);
    let mut tv = Driver::with_settings(Mock::new(&expected), settings);
    tv.flush().unwrap();
    act(&mut tv);
    tv.release().done();
}

mod burst {
    use tvproc_core::{
        AcceptHazard, Code, Refused, Registers, Section, SubAddress, Switch, choice, impl_controls,
        register_map, two_section_cutoffs,
    };

    /// Auto-increment, no gaps, two-section cut-offs and both kinds of hazard.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Burst {
        bytes: [u8; 8],
    }

    register_map! {
        impl[] Burst, name = "burst", bus = true, default = {};

        registers {
            0x10 = 0x20 { ssw: 1, two_fh: 1, contrast: 6 }
            0x11 = 0x11 { bright: 8 }
            0x12 = 0x22 { cut_r: 8 }
            0x13 = 0x33 { cut_b: 8 }
            0x14 = 0x04 { __: 3, source: 3, gain_high: 2 }
            0x15 = 0x00 { gain_low: 1, __: 7 }
            0x16 = 0x06 { __: 4, even: 4 }
            0x17 = 0x00 { __: 5, high_b: 1, high_r: 1, __: 1 }
        }

        fields {
            /// Picture gain.
            contrast: Code<63> = [contrast];
            /// Black level.
            brightness: Code<255> = [bright];
            /// Red code.
            red_code: Code<255> = [cut_r];
            /// Red section.
            red_section: Section = [high_r];
            /// Blue code.
            blue_code: Code<255> = [cut_b];
            /// Blue section.
            blue_section: Section = [high_b];
            /// An enum with an alias and unused codes.
            source: Source = [source];
            /// A word in two registers.
            gain: Code<7> = [gain_high, gain_low];
            /// A field with a rule.
            even: Code<15> = [even], set Self::set_even;
            /// A momentary hazard.
            service_mode: Switch = [ssw], hazard Momentary if Switch::On;
            /// A lasting hazard.
            double_rate: Switch = [two_fh], hazard Lasting if Switch::On;
        }

        derived {
            /// Red across both sections.
            red: Code<455>;
        }
    }

    choice! {
        /// A video input.
        pub enum Source {
            /// Tuner.
            Tuner = 1,
            /// Front socket.
            FrontAv = 4 | 5,
            /// Rear socket.
            RearAv = 3,
        }
    }

    two_section_cutoffs! {
        impl Burst, max = 455;
        red: cut_r, high_r;
        blue: cut_b, high_b;
    }

    impl Burst {
        fn set_even(&mut self, code: Code<15>) -> Result<(), Refused> {
            if code.get() % 2 == 1 {
                return Err(Refused::Conflict("odd"));
            }
            self.put_even(code);
            Ok(())
        }

        pub fn flip(&mut self, indices: &[usize]) {
            for &index in indices {
                tvproc_core::Chip::bytes_mut(self, AcceptHazard)[index] ^= 1;
            }
        }
    }

    impl Registers for Burst {
        const ADDRESS: u8 = super::ADDRESS;
        const SUB_ADDRESSES: &'static [SubAddress] = SUB_ADDRESSES;
        const AUTO_INCREMENT: bool = true;

        fn held(&self, pending: u32, memo: &mut u8) -> u32 {
            self.held_cutoffs(pending, memo)
        }
    }

    impl_controls!(impl[] Burst: Contrast { contrast }, Brightness { brightness });
}

mod long {
    use tvproc_core::{Code, Registers, SubAddress, register_map};

    /// More registers than 16 pending bits can hold.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Long {
        bytes: [u8; 17],
    }

    register_map! {
        impl[] Long, name = "long", bus = true, default = {};

        registers {
            0 = 0 { __: 8 }  1 = 0 { __: 8 }  2 = 0 { __: 8 }  3 = 0 { __: 8 }
            4 = 0 { __: 8 }  5 = 0 { __: 8 }  6 = 0 { __: 8 }  7 = 0 { __: 8 }
            8 = 0 { __: 8 }  9 = 0 { __: 8 }  10 = 0 { __: 8 }  11 = 0 { __: 8 }
            12 = 0 { __: 8 }  13 = 0 { __: 8 }  14 = 0 { __: 8 }  15 = 0 { __: 8 }
            16 = 0 { last: 8 }
        }

        fields {
            /// The seventeenth register.
            last: Code<255> = [last];
        }

        derived {}
    }

    impl Registers for Long {
        const ADDRESS: u8 = super::ADDRESS;
        const SUB_ADDRESSES: &'static [SubAddress] = SUB_ADDRESSES;
        const AUTO_INCREMENT: bool = false;
    }
}

mod sparse {
    use tvproc_core::{Code, Flags, Registers, ReportsStatus, SubAddress, Switch, register_map};

    /// One register a frame, gaps, a status, and a drive that no edit may turn on.
    #[derive(Clone, Copy, PartialEq, Eq)]
    pub struct Sparse {
        bytes: [u8; 3],
    }

    register_map! {
        impl[] Sparse, name = "sparse", bus = true, default = {};

        registers {
            0x02 = 0x0a { a: 8 }
            0x03 = 0x0b { b: 8 }
            0x07 = 0x00 { __: 7, drive: 1 }
        }

        fields {
            /// A level.
            a: Code<255> = [a];
            /// Another.
            b: Code<255> = [b];
            /// The drive.
            drive: Switch = [drive];
        }

        derived {}
    }

    impl Registers for Sparse {
        const ADDRESS: u8 = super::ADDRESS;
        const SUB_ADDRESSES: &'static [SubAddress] = SUB_ADDRESSES;
        const AUTO_INCREMENT: bool = false;

        fn review(&mut self, before: &Self) {
            if before.drive() == Switch::Off {
                self.set_drive(false);
            }
        }
    }

    /// The second status byte, valid if the first is 0xa5.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Ready(pub u8);

    impl Flags for Ready {
        fn from_bytes([check, flags]: [u8; 2]) -> Option<Self> {
            (check == 0xa5).then_some(Self(flags))
        }

        fn flags(self) -> impl Iterator<Item = (&'static str, bool)> {
            [("ready", self.0 != 0)].into_iter()
        }
    }

    impl ReportsStatus for Sparse {
        type Status = Ready;
    }
}
