//! The MC44002 and MC44007, at 0x44, in a chassis with a tube.
//!
//! A write is a sub-address and one byte: registers 77–88, or the commands 00 (start) and FF (reset
//! the peak flag). A read is the two status bytes of Table 5.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use tvproc_sim::{Bus, Mc44002, Violation};
//!
//! let mut bus = Bus::new();
//! let chip = Mc44002::new(&bus, 1);
//! for _ in 0..3 {
//!     chip.next_field(); // where firmware would wait for the field pulse
//!     let mut status = [0; 2];
//!     bus.read(0x44, &mut status)?;
//!     assert_eq!(status[0] & 0xC0, 0); // no flyback, no drive
//! }
//! bus.write(0x44, &[0x00, 0x00])?;
//! assert_eq!(chip.violations(), [Violation::StartBeforeLoad]);
//! # Ok::<(), tvproc_sim::Error>(())
//! ```
//!
//! # Drive
//!
//! The horizontal drive needs two things: H EN must be 0, and the timebase must have been started. A
//! write to 00 starts the timebase if H EN is 0, and it then stays started until the power goes. So
//! after a stop, clearing H EN is enough to resume the drive.
//!
//! Line flyback comes 10 ms after the drive (our choice). Without it there is no beam, and no beam or
//! G2 flag.
//!
//! # Fields
//!
//! A field is one vertical scan. Fields never stop, not even without drive or power. Your test decides
//! whether the firmware sees their pulses.
//!
//! A field's length is fixed at its flyback, by the first of these that applies. FSI halves it.
//!
//! 1. The line count that the registers force.
//! 2. The signal's line count.
//! 3. The line count that the countdown is engaged on.
//! 4. The oscillator's end-stop of 740 half-lines (23.68 ms).
//!
//! In auto countdown, eight fields of one rate engage the countdown, and eight others release it.
//! The other modes release it at once. Horizontal lock comes 20 ms after sync, in every mode.
//!
//! # Identification
//!
//! After [`SETTLING_TIME`](crate::SETTLING_TIME), ACC is active if the selected crystal suits the
//! signal, SECAM included. PAL or SECAM is then identified as the signal has it; SECAM needs an
//! MC44002 and HI, VI other than 1, 1. The colour source plays no part.
//!
//! # Beam current and G2
//!
//! The scale and the limits are our choice, since a chassis sets them with resistors. In per cent of
//! full white at full contrast, the current is `level × contrast / 63 + (brightness − 32) / 2`. The
//! contrast is taken up only while BRI EN is 1, and the level is 0 while Y1 and Y2 are both off.
//!
//! | Flag | Set when | [White](Picture::WHITE) at brightness 32 |
//! |---|---|---|
//! | Excess average | average current > 60 | from contrast 39 |
//! | Overload | average current > 75 | from contrast 48 |
//! | Excess peak | peak current > 90; latched by a new picture or the end of a field | from contrast 58 |
//!
//! The output loops sit at `G2 + 10 × contrast / 63 − average current / 10`. They ask for less G2
//! above 70, and for more below 30. The method of Appendix C thus ends at a G2 of 60.
//!
//! # Violations and injected faults
//!
//! A violation is judged on what the firmware sent. So a dropped write counts as made, and a corrupted
//! register counts as unchanged.
//!
//! Writes from before a power loss count too, until the firmware can know of the loss. It can know
//! once a good status read shows that the drive it had started is off.

mod audit;
mod fields;
mod model;
mod registers;
mod state;
mod tube;

use std::time::Duration;

pub use fields::VerticalMode;
pub use model::{Identification, Model};
pub use state::State;
pub use tube::Picture;

use crate::{Bus, Chip};

/// A simulated MC44002 or MC44007. See the [module](self) for how it behaves.
pub type Mc44002 = Chip<Model>;

impl Mc44002 {
    /// Puts an MC44002 on `bus`. `seed` decides its registers at each power-on.
    pub fn new(bus: &Bus, seed: u64) -> Self {
        Self::attach(bus, seed, Model::new(bus.clock().nanos(), true))
    }

    /// Puts an MC44007, which has no SECAM decoder, on `bus`.
    pub fn new_mc44007(bus: &Bus, seed: u64) -> Self {
        Self::attach(bus, seed, Model::new(bus.clock().nanos(), false))
    }

    /// Advances the clock to the start of the next field flyback, and returns that time.
    pub fn next_field(&self) -> Duration {
        let flyback = self.next_flyback();
        self.clock.advance_to(flyback);
        flyback
    }

    /// When the latest field flyback began.
    pub fn last_flyback(&self) -> Duration {
        Duration::from_nanos(self.device().logic.fields.last_flyback)
    }

    /// When the next field flyback will begin.
    pub fn next_flyback(&self) -> Duration {
        Duration::from_nanos(self.device().logic.fields.next_flyback)
    }

    /// Whether horizontal drive runs.
    pub fn is_driving(&self) -> bool {
        self.device().logic.driving()
    }

    /// Breaks or repairs the line output stage. While it is broken, drive brings no flyback.
    pub fn set_flyback_failed(&self, failed: bool) {
        self.device().logic.flyback_failed = failed;
    }

    /// Sets the picture content. A new chip shows [`Picture::ORDINARY`].
    pub fn set_picture(&self, picture: Picture) {
        let device = &mut *self.device();
        device.logic.tube.picture = picture;
        device.logic.latch_peak(&device.core, device.core.now);
    }

    /// Sets or clears an overload that no contrast cures, as a shorted video amplifier would cause.
    pub fn set_forced_overload(&self, forced: bool) {
        self.device().logic.tube.forced_overload = forced;
    }

    /// Turns the G2 control to a percentage of its travel. A new chip has 50, which raises no flag.
    pub fn set_g2(&self, percent: u8) {
        self.device().logic.tube.g2 = percent;
    }

    /// Forces the four flags of Table 6, or with `None` lets them follow the signal again.
    pub fn force_identification(&self, flags: Option<Identification>) {
        self.device().logic.forced_identification = flags;
    }

    /// What the registers mean, and what the chassis is doing.
    pub fn state(&self) -> State {
        let device = self.device();
        State::new(&device.logic, &device.core)
    }
}
