//! Checks the four bus wires, one level at a time.
//!
//! SDA moves only while SCL is held low, so on a sound bus no device sees a start condition. The
//! MCU's side is left alone until the two sides have proved to be joined.

use super::fault::Fault;
use crate::hardware::BusPin::{self, ChipScl, ChipSda, McuScl, McuSda};
use crate::hardware::{Clock, Pins, Probe};

/// How long a line gets to reach its level.
pub(super) const SETTLE_US: u32 = 100;

/// I²C allows a rise 1 µs. Both buffers and the measuring itself add about 1.5 µs.
const SLOWEST_RISE_US: u32 = 3;

#[derive(Clone, Copy)]
struct Line {
    name: &'static str,
    mcu: BusPin,
    chip: BusPin,
}

const SDA: Line = Line {
    name: "SDA",
    mcu: McuSda,
    chip: ChipSda,
};
const SCL: Line = Line {
    name: "SCL",
    mcu: McuScl,
    chip: ChipScl,
};

/// Returns a bound on the rise times of SDA and SCL, in microseconds. It leaves every pin released.
pub(super) fn check(
    pins: &mut dyn Pins,
    clock: &dyn Clock,
    settle: &mut dyn FnMut(),
) -> Result<[u32; 2], Fault> {
    let mut wires = Wires {
        pins,
        clock,
        settle,
    };
    let outcome = wires.check();
    for pin in [McuSda, ChipSda, McuScl, ChipScl] {
        wires.set(pin, Probe::Off);
    }
    outcome
}

struct Wires<'a> {
    pins: &'a mut dyn Pins,
    clock: &'a dyn Clock,
    settle: &'a mut dyn FnMut(),
}

impl Wires<'_> {
    fn check(&mut self) -> Result<[u32; 2], Fault> {
        self.check_idle()?;
        self.pull_low(ChipScl)?;
        self.check_joined()?;

        // SCL is still held low.
        let sda_rise = self.rise_us(SDA)?;
        self.pull_low(McuSda)?;
        if !self.is_low(ChipSda) {
            return Err(Fault::OneWay);
        }
        self.set(McuSda, Probe::Off);
        self.check_pull_ups(SDA)?;

        let scl_rise = self.rise_us(SCL)?;
        self.check_pull_ups(SCL)?;
        Ok([sda_rise, scl_rise])
    }

    fn check_idle(&self) -> Result<(), Fault> {
        // The MCU's side has no pull-ups of its own, so an open lead there may float low.
        let differs = |line: Line| self.is_low(line.mcu) != self.is_low(line.chip);
        continuity(!differs(SDA), !differs(SCL))?;
        match [SDA, SCL].into_iter().find(|line| self.is_low(line.chip)) {
            Some(line) => Err(Fault::StaysLow(line.name)),
            None => Ok(()),
        }
    }

    /// The chip's SCL is low already. This pulls its SDA low too.
    fn check_joined(&mut self) -> Result<(), Fault> {
        let scl_arrives = self.is_low(McuScl);
        if self.is_low(ChipSda) || scl_arrives && self.is_low(McuSda) {
            return Err(Fault::Shorted);
        }
        if self.is_low(McuSda) {
            return Err(Fault::Swapped);
        }
        self.pull_low(ChipSda)?;
        continuity(self.is_low(McuSda), scl_arrives)
    }

    /// A 4.7 kΩ pull-up holds a pin high against the Pico's own pull-down of 50 kΩ or more.
    fn check_pull_ups(&mut self, line: Line) -> Result<(), Fault> {
        for pin in [line.mcu, line.chip] {
            self.set(pin, Probe::WeakPullDown);
            if self.is_low(pin) {
                return Err(Fault::NoPullUp(pin));
            }
            self.set(pin, Probe::Off);
        }
        Ok(())
    }

    /// Measures from letting go on the chip's side to reading high on the MCU's side. An interrupt
    /// can only lengthen that, so the shortest of several tries counts.
    #[inline(never)] // It must run from RAM, as a cache miss would count as rise time.
    fn rise_us(&mut self, line: Line) -> Result<u32, Fault> {
        let mut shortest = SETTLE_US;
        for _ in 0..8 {
            self.pull_low(line.chip)?;
            self.pins.probe(line.chip, Probe::Off);
            let start = self.clock.now_us();
            let elapsed = || self.clock.now_us().wrapping_sub(start);
            while self.is_low(line.mcu) && elapsed() < SETTLE_US {}
            shortest = shortest.min(elapsed());
            (self.settle)();
        }
        if shortest >= SLOWEST_RISE_US {
            return Err(Fault::SlowRise(line.name));
        }
        // The clock counts whole microseconds.
        Ok(shortest + 1)
    }

    fn pull_low(&mut self, pin: BusPin) -> Result<(), Fault> {
        self.set(pin, Probe::Low);
        self.is_low(pin).then_some(()).ok_or(Fault::StaysHigh(pin))
    }

    fn set(&mut self, pin: BusPin, probe: Probe) {
        self.pins.probe(pin, probe);
        (self.settle)();
    }

    fn is_low(&self, pin: BusPin) -> bool {
        !self.pins.is_high(pin)
    }
}

fn continuity(sda_is_joined: bool, scl_is_joined: bool) -> Result<(), Fault> {
    match (sda_is_joined, scl_is_joined) {
        (true, true) => Ok(()),
        (true, false) => Err(Fault::Open(SCL.name)),
        (false, true) => Err(Fault::Open(SDA.name)),
        (false, false) => Err(Fault::NotJoined),
    }
}
