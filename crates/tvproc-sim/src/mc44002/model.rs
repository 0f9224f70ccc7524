//! Ties drive, fields, tube and audit to the bus, and makes the status bytes.

use super::audit::{Audit, Moment};
use super::fields::{Fields, VerticalMode};
use super::registers::{
    CONTRAST, FIRST, H_EN, HI, LAST, RESET_PEAK, START, VI, XS, has_sync_source, level,
};
use super::tube::{BeamFlags, Tube};
use crate::clock::{MILLISECOND, Nanos};
use crate::device::{Burst, Core, Logic};
use crate::{Decoder, FieldRate};

const FLYBACK_DELAY: Nanos = 10 * MILLISECOND;
/// After this many untouched fields, each further one is like the last.
const STEADY_FIELDS: u32 = 32;

/// The four flags of Table 6.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Identification {
    /// Less than 576 lines.
    pub under_576_lines: bool,
    /// ACC active.
    pub acc: bool,
    /// PAL identified.
    pub pal: bool,
    /// SECAM identified.
    pub secam: bool,
}

/// The type parameter of [`Chip`](crate::Chip) in [`Mc44002`](super::Mc44002). You never build one yourself.
#[derive(Debug)]
pub struct Model {
    pub(super) has_secam: bool,
    pub(super) fields: Fields,
    pub(super) tube: Tube,
    pub(super) flyback_failed: bool,
    pub(super) forced_identification: Option<Identification>,
    audit: Audit,
    started: bool,
    driving_since: Option<Nanos>,
    peak_flag: bool,
}

impl Model {
    pub(super) fn new(now: Nanos, has_secam: bool) -> Self {
        Self {
            has_secam,
            fields: Fields::new(now),
            tube: Tube::new(),
            flyback_failed: false,
            forced_identification: None,
            audit: Audit::default(),
            started: false,
            driving_since: None,
            peak_flag: false,
        }
    }

    pub(super) fn driving(&self) -> bool {
        self.driving_since.is_some()
    }

    pub(super) fn line_flyback(&self, at: Nanos) -> bool {
        !self.flyback_failed && matches!(self.driving_since, Some(t) if at >= t + FLYBACK_DELAY)
    }

    pub(super) fn latch_peak(&mut self, core: &Core, at: Nanos) {
        self.peak_flag |= self.line_flyback(at) && self.tube.excess_peak(core);
    }

    /// The encoding of the signal, as far as this chip can tell it.
    pub(super) fn burst(&self, core: &Core) -> Option<Decoder> {
        if has_sync_source(core) {
            core.receiver.burst(core.now)
        } else {
            None
        }
    }

    pub(super) fn identifies_secam(&self, core: &Core) -> bool {
        self.has_secam && !(HI.of(core) && VI.of(core))
    }

    fn identification(&self, core: &Core) -> Identification {
        let burst = self.burst(core);
        let rate = VerticalMode::of(core).forced_rate().or(self.fields.rate);
        Identification {
            under_576_lines: matches!(rate, Some(FieldRate::Hz60)),
            acc: burst.is_some(),
            pal: matches!(burst, Some(Decoder::Pal)),
            secam: matches!(burst, Some(Decoder::Secam)) && self.identifies_secam(core),
        }
    }
}

impl crate::Model for Model {}

impl Logic for Model {
    const ADDRESS: u8 = 0x44;
    const REGISTERS: &[u8] = &[
        0x77, 0x78, 0x79, 0x7A, 0x7B, 0x7C, 0x7D, 0x7E, 0x7F, 0x80, 0x81, 0x82, 0x83, 0x84, 0x85,
        0x86, 0x87, 0x88,
    ];

    fn select(sub_address: u8) -> Option<(u8, Burst)> {
        matches!(sub_address, START | FIRST..=LAST | RESET_PEAK)
            .then_some((sub_address, Burst::Forbidden))
    }

    fn changed(&mut self, core: &mut Core) {
        if self.started && !H_EN.of(core) {
            self.driving_since.get_or_insert(core.now);
        } else {
            self.driving_since = None;
            self.audit.drive_stopped();
        }
        if !matches!(VerticalMode::of(core), VerticalMode::AutoCountdown) {
            self.fields.release();
        }
        self.tube.take_up_contrast(core);
        core.receiver.tune(core.now, XS.of(core), None);
    }

    fn power_changed(&mut self, core: &Core) {
        (self.started, self.peak_flag) = (false, false);
        self.tube.contrast = level(core, CONTRAST);
        self.fields.release();
        self.audit.power_lost();
    }

    fn catch_up(&mut self, core: &mut Core) {
        let mut steady = 0;
        while self.fields.next_flyback <= core.now {
            let at = self.fields.next_flyback;
            self.latch_peak(core, at);
            self.audit.flyback(self.driving(), &mut core.violations);
            self.fields.flyback(core);
            let signal_returns =
                core.receiver.in_drop_out(at) && !core.receiver.in_drop_out(core.now);
            steady = if signal_returns { 0 } else { steady + 1 };
            if steady == STEADY_FIELDS {
                self.fields.skip_to(core.now);
            }
        }
    }

    fn sent(&mut self, core: &mut Core, sub_address: u8, value: u8, latch: bool) {
        let moment = Moment {
            started: self.started,
            driving: self.driving(),
            after_flyback: core.now + core.bus_clock - self.fields.last_flyback,
        };
        self.audit
            .sent(sub_address, value, moment, &mut core.violations);
        match sub_address {
            START if latch => self.started |= !H_EN.of(core),
            RESET_PEAK if latch => self.peak_flag = false,
            _ => {}
        }
    }

    fn status(&self, core: &Core) -> Option<[u8; 2]> {
        let flyback = self.line_flyback(core.now);
        let locked = has_sync_source(core) && core.receiver.locked(core.now);
        let beam = if flyback {
            self.tube.flags(core)
        } else {
            BeamFlags::default()
        };
        let id = self
            .forced_identification
            .unwrap_or_else(|| self.identification(core));
        let flag = |on: bool, bit: u8| u8::from(on) << bit;
        // Table 5. Clocks 10 and 19 are bit 7; OK (bit 5) is wired high and Fault (bit 4) low.
        Some([
            flag(flyback, 7)
                | flag(self.driving(), 6)
                | flag(!locked, 5)
                | flag(beam.excess, 4)
                | flag(id.under_576_lines, 3)
                | flag(self.fields.engaged.is_some(), 2)
                | flag(beam.overload, 1),
            flag(beam.g2_up, 7)
                | flag(beam.g2_down, 6)
                | flag(true, 5)
                | flag(id.acc, 3)
                | flag(id.pal, 2)
                | flag(id.secam, 1)
                | flag(self.peak_flag, 0),
        ])
    }

    fn status_seen(&mut self, status: [u8; 2]) {
        if status[0] & 0x40 == 0 {
            self.audit.saw_drive_off(self.started);
        }
    }

    fn disturb(&mut self, lasting: bool) {
        self.audit.disturb(lasting);
    }
}
