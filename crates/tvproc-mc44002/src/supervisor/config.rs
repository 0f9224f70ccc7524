//! Limits and times.

use tvproc_core::{Refused, Standards};

/// The clocks of one frame: three bytes, start and stop.
const FRAME_CLOCKS: u32 = 29;

/// The supervisor's limits and times. A field is one call of [`poll`](super::Supervisor::poll).
///
/// The defaults of `bus_khz` and `window_us` come from the datasheet. All others are our choice,
/// and none was tried on a real chassis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub struct Config {
    /// The speed that the bus really has, up to 100. Default 100.
    pub bus_khz: u8,
    /// What the MCU adds to each frame's time on the wire. Default 20.
    pub frame_overhead_us: u8,
    /// How long after the start of field flyback registers 85 to 88 may be written, up to 1200.
    /// Default 1000.
    pub window_us: u16,
    /// Whether the board gives the MCU a field pulse. If not, registers 85 to 88 go out at any time,
    /// and disturb the picture. Default `true`.
    pub field_pulse: bool,
    /// How many registers are sent again in each field, to repair a flash-over. Default 1.
    pub refresh: u8,
    /// For how many fields in a row a change may find no room in the field interval. After that,
    /// [`FieldPulseMissing`](super::Event::FieldPulseMissing) reports it, or a new brightness
    /// [overruns](super#flash-overs) the interval. Default 8.
    pub late_fields: u8,

    /// How many fields may fail during calibration, while the supply comes up. Each failure begins
    /// the calibration again, up to [a limit on the whole wait](super#states). Default 100.
    pub power_up_fields: u8,
    /// How long the line oscillator calibrates, without a failure, before the start. Default 100.
    pub calibration_fields: u8,
    /// How long after the start the drive and flyback flags may take. Default 25.
    pub start_fields: u8,
    /// How long an overload may last. Each field without it takes one off the count. Default 12.
    pub overload_fields: u8,
    /// How many fields in a row may have a failed write or an unusable status. Default 5.
    pub bus_failure_fields: u8,

    /// Contrast codes taken away in each field of overload. Default 8.
    pub overload_step: u8,
    /// Contrast codes taken away in every second field of excess average or peak current. Default 4.
    pub excess_step: u8,
    /// How long a lowered contrast stays down before it rises by one code. If that brings the beam flag
    /// back, the time doubles, up to eight times this. Default 50.
    pub hold_fields: u8,
    /// The time for each contrast code given back, or added in the white-picture check. Default 10.
    pub recover_fields: u8,

    /// How long a signal must be there to be captured, and again to be locked. Default 8.
    pub lock_fields: u8,
    /// How long a signal may be away before the raster is forced. Default 12.
    pub loss_fields: u8,

    /// The standards that identification may select. Default all. Without SECAM in it, the chip
    /// does not look for SECAM.
    pub standards: Standards,
    /// How long the flags must agree before the standard changes or the colour is killed. Default 4.
    pub ident_fields: u8,
    /// How long a crystal may give no colour before the other is tried; 0 for never. Default 15.
    pub crystal_fields: u8,
    /// How long to wait before trying again, when neither crystal gave colour; 0 for never.
    /// Default 250.
    pub retry_fields: u8,

    /// How long the RGB loops settle on the right values before any G2 advice. Default 50.
    pub g2_settle_fields: u8,
}

impl Config {
    /// The defaults.
    pub const DEFAULT: Self = Self {
        bus_khz: 100,
        frame_overhead_us: 20,
        window_us: 1000,
        field_pulse: true,
        refresh: 1,
        late_fields: 8,
        power_up_fields: 100,
        calibration_fields: 100,
        start_fields: 25,
        overload_fields: 12,
        bus_failure_fields: 5,
        overload_step: 8,
        excess_step: 4,
        hold_fields: 50,
        recover_fields: 10,
        lock_fields: 8,
        loss_fields: 12,
        standards: Standards::ALL,
        ident_fields: 4,
        crystal_fields: 15,
        retry_fields: 250,
        g2_settle_fields: 50,
    };

    /// The time that one frame takes, in thousandths of a clock, which needs no division.
    pub(super) fn frame_time(&self) -> u32 {
        FRAME_CLOCKS * 1000 + u32::from(self.frame_overhead_us) * u32::from(self.bus_khz)
    }

    /// What is left of the field interval `age_us` after field flyback, in the same unit.
    pub(super) fn room(&self, age_us: u16) -> u32 {
        if !self.field_pulse {
            return u32::MAX;
        }
        u32::from(self.window_us.saturating_sub(age_us)) * u32::from(self.bus_khz)
    }

    pub(super) fn check(&self) -> Result<(), Refused> {
        let cause = if self.bus_khz > 100 {
            "bus_khz is over 100"
        } else if self.window_us > 1200 {
            "window_us is over 1200"
        } else if self.room(0) < self.frame_time() {
            "no frame fits window_us"
        } else if self.overload_step == 0 || self.excess_step == 0 {
            "a contrast step is 0"
        } else if self.calibration_fields == 0 {
            "calibration_fields is 0"
        } else if self.late_fields == 0 {
            "late_fields is 0"
        } else {
            return Ok(());
        };
        Err(Refused::Conflict(cause))
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::DEFAULT
    }
}
