//! The chip on the bridge's bus, written from the datasheets with literal bits.

use tvproc_core::{LatchedFlag, Registers, SubAddress, Switch, register_map};

type Mc44002 = tvproc_mc44002::Settings;

register_map! {
    /// An MC44002 with three registers, so that a reload has few steps.
    pub struct Miniature;
    name = "miniature";

    registers {
        0x78 = 0x00 {
            /// Stands for all the registers that are left out.
            height: 8,
        }
        0x85 = 0x80 {
            _: 1,
            /// 2×Fh.
            #[hazard(Lasting, Switch::On)]
            double_rate: 1 as Switch,
            /// Picture gain.
            #[guard(Reaches(0))]
            contrast: 6,
        }
        0x86 = 0xc0 {
            _: 1,
            /// H EN.
            #[guard(Drive { off: 1 })]
            stopped: 1 as Switch,
            /// Black level.
            brightness: 6,
        }
    }
}

impl Registers for Miniature {
    const ADDRESS: u8 = Mc44002::ADDRESS;
    const AUTO_INCREMENT: bool = Mc44002::AUTO_INCREMENT;
    const COMMANDS: &'static [(SubAddress, &'static str)] = Mc44002::COMMANDS;
    const STATUS_BYTES: usize = Mc44002::STATUS_BYTES;
    const START: Option<SubAddress> = Mc44002::START;
    const LATCHED_FLAG: Option<LatchedFlag> = Mc44002::LATCHED_FLAG;

    fn is_valid_status(status: &[u8]) -> bool {
        Mc44002::is_valid_status(status)
    }

    fn is_driving(status: &[u8]) -> bool {
        Mc44002::is_driving(status)
    }
}

/// The three registers that a search uses, in the order of its `sub_addresses`.
pub(super) type Bytes = [u8; 3];

#[derive(Clone, Hash)]
pub(super) struct Chip {
    pub(super) bytes: Bytes,
    /// The registers that hold something that nobody wrote.
    pub(super) damaged: [bool; 3],
    pub(super) is_powered: bool,
    pub(super) is_enabled: bool,
    pub(super) is_started: bool,
    pub(super) has_peak: bool,
}

impl Chip {
    /// A chip that has just got its power.
    pub(super) const BLANK: Self = Self {
        bytes: [0xff; 3],
        damaged: [true; 3],
        is_powered: true,
        is_enabled: false,
        is_started: false,
        has_peak: false,
    };

    pub(super) fn is_driving(&self) -> bool {
        self.is_enabled && self.is_started
    }

    /// Every register becomes FF. That clears H EN, and selects 2×Fh.
    pub(super) fn flash_over(&mut self) {
        *self = Self {
            is_started: self.is_started,
            ..Self::BLANK
        };
    }

    /// Takes one data byte. `place` is the register's among the three, if it is one of them.
    pub(super) fn take(&mut self, sub_address: u8, place: Option<usize>, value: u8) {
        if let Some(place) = place {
            self.bytes[place] = value;
            self.damaged[place] = false;
        }
        match sub_address {
            0x86 => self.is_enabled = value & 0x40 == 0,
            0x00 => self.is_started |= self.is_enabled,
            0xff => self.has_peak = false,
            _ => {}
        }
    }

    /// Table 5: flyback and drive, then OK and the peak flag.
    pub(super) fn status(&self) -> [u8; 2] {
        let drive = if self.is_driving() { 0xc0 } else { 0x00 };
        [drive, 0x20 | u8::from(self.has_peak)]
    }
}
