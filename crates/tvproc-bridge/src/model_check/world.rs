//! An MCU, a bridge and a chip, and everything that can happen to them.

use std::hash::{Hash, Hasher};

use tvproc_core::Registers;
use tvproc_explore::{Choices, Verdict};

use super::chip::{Bytes, Chip};
use super::snapshot::Snapshot;
use super::watch::Watch;
use crate::{Bridge, Failure, Rule, Rules, SwitchInput, Transfer};

/// The time from one regular read to the next, and the pause after failures.
pub(super) const TICK: u32 = 1_000;

/// A rule, and what it does to the three registers when the switch is closed or not.
pub(super) type RuleCase = (&'static str, fn(&mut Bytes, bool));

/// What one search is about.
pub(super) struct Scenario {
    pub(super) sub_addresses: Bytes,
    /// The MCU's frames before the search begins.
    pub(super) load: &'static [&'static [u8]],
    pub(super) happenings: &'static [Happening],
    /// The rules that the user may turn on and off. One with a switch is on from the start.
    pub(super) rules: &'static [RuleCase],
    /// How a transfer may end, beside going well.
    pub(super) faults: &'static [Fate],
    /// How many transfers may fail before the bridge next comes to rest.
    pub(super) most_faults: Option<u8>,
    /// A register that the chip never takes, on a controller that reports this as silence.
    pub(super) refuses: Option<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Happening {
    /// The bridge begins a transfer, or ends the one under way. With nothing to do, time passes.
    Bus,
    McuWrites(&'static [u8]),
    McuReads,
    /// The MCU has kept the bus so busy that the bridge's turn has come.
    BusyMcu,
    ToggleRule(usize),
    ToggleSwitch,
    FlashOver,
    BeamPeak,
    /// The chip loses its power, or gets it back.
    TogglePower,
    /// The bridge starts again, with the rules that it had.
    Restart,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fate {
    Well,
    /// The address is not acknowledged.
    Silent,
    /// A data byte is not acknowledged.
    Refused,
    /// The chip takes the first data byte, and then the bus fails.
    LandsUnheard,
    /// A read gives FF FF.
    Floats,
}

/// The transfer on the chip's bus.
#[derive(Clone, Hash)]
pub(super) enum Underway {
    Read,
    Write(heapless::Vec<u8, 4>),
}

#[derive(Clone)]
pub(super) struct World<C: Registers> {
    pub(super) scenario: &'static Scenario,
    pub(super) snapshot: Snapshot<C>,
    pub(super) chip: Chip,
    /// What the MCU last wrote to each register, and whether this bridge has seen it do so.
    pub(super) mcu: Bytes,
    pub(super) seen: [bool; 3],
    pub(super) rules_on: [bool; 4],
    pub(super) is_switch_closed: bool,
    pub(super) underway: Option<Underway>,
    faults: u8,
    pub(super) watch: Watch,
}

impl<C: Registers> Hash for World<C> {
    fn hash<H: Hasher>(&self, h: &mut H) {
        (&self.snapshot, &self.chip, self.mcu, self.seen).hash(h);
        (self.rules_on, self.is_switch_closed).hash(h);
        (&self.underway, self.faults, &self.watch).hash(h);
    }
}

impl<C: Registers> World<C> {
    /// The world after the MCU's load.
    pub(super) fn new(scenario: &'static Scenario) -> Self {
        let mut world = Self {
            scenario,
            snapshot: Snapshot {
                bridge: Self::new_bridge(),
                now: 0,
            },
            chip: Chip::BLANK,
            mcu: [0; 3],
            seen: [false; 3],
            rules_on: [false; 4],
            is_switch_closed: false,
            underway: None,
            faults: 0,
            watch: Watch::default(),
        };
        let switched = scenario
            .rules
            .iter()
            .position(|it| it.0.contains("switch1"));
        switched
            .into_iter()
            .for_each(|index| world.toggle_rule(index));
        for frame in scenario.load {
            world.mcu_writes(frame);
            world.run_out().unwrap();
        }
        world
    }

    fn new_bridge() -> Bridge<C, { super::snapshot::QUEUE }> {
        Bridge::new().with_status_age(4 * TICK)
    }

    /// Either makes one thing happen, or ends all trouble and checks where the world comes to rest.
    pub(super) fn step(&mut self, choices: &mut Choices) -> Verdict {
        let is_between_transfers = self.underway.is_none() && self.chip.is_powered;
        if is_between_transfers && choices.pick(&[None, Some("no more trouble")]).is_some() {
            let mut calm = self.clone();
            calm.run_out()?;
            return calm.check_at_rest();
        }
        match choices.pick(self.scenario.happenings) {
            Happening::Bus => self.use_bus(choices)?,
            Happening::McuWrites([0xff, _]) if !self.watch.has_mcu_read => {}
            Happening::McuWrites(frame) => self.mcu_writes(frame),
            Happening::McuReads => self.mcu_reads(),
            Happening::BusyMcu => self.snapshot.give_turn(),
            Happening::ToggleRule(index) => self.toggle_rule(index),
            Happening::ToggleSwitch => self.set_switch(!self.is_switch_closed),
            // There is no high voltage without the drive.
            Happening::FlashOver if self.chip.is_driving() => self.damage(Chip::flash_over),
            Happening::BeamPeak if self.chip.is_driving() => self.chip.has_peak = true,
            Happening::FlashOver | Happening::BeamPeak => {}
            Happening::TogglePower if self.chip.is_powered => self.damage(|chip| {
                *chip = Chip::BLANK;
                chip.is_powered = false;
            }),
            Happening::TogglePower => self.chip.is_powered = true,
            Happening::Restart => self.restart(),
        }
        self.snapshot.simplify();
        Ok(())
    }

    pub(super) fn place_of(&self, sub_address: u8) -> Option<usize> {
        (self.scenario.sub_addresses.iter()).position(|&it| it == sub_address)
    }

    /// The sub-address that the data of `frame` go to. On the AN5693K, 8x is a data refresh of 0x.
    pub(super) fn destination(frame: &[u8]) -> u8 {
        frame[0] & !C::DATA_REFRESH
    }

    /// What the rules that are on make of the MCU's `bytes`.
    pub(super) fn ruled(&self, mut bytes: Bytes) -> Bytes {
        let cases = self.scenario.rules.iter().zip(self.rules_on);
        for (case, _) in cases.filter(|it| it.1) {
            case.1(&mut bytes, self.is_switch_closed);
        }
        bytes
    }

    fn mcu_writes(&mut self, frame: &[u8]) {
        for &value in &frame[1..] {
            if let Some(place) = self.place_of(Self::destination(frame)) {
                self.mcu[place] = value;
                self.seen[place] = true;
            }
            self.note_mcu_byte(Self::destination(frame), value);
        }
        self.snapshot.bridge.receive(frame);
    }

    fn mcu_reads(&mut self) {
        let answer = self.snapshot.bridge.status(self.snapshot.now);
        if let Some(&[_, second @ (0x20 | 0x21)]) = answer {
            self.watch.mcu_is_told(second & 1 != 0, &self.chip);
        }
    }

    fn rules(&self, on: [bool; 4]) -> Option<Rules<C>> {
        let mut rules = Rules::new();
        for (case, _) in self.scenario.rules.iter().zip(on).filter(|it| it.1) {
            rules.push(Rule::parse(case.0).unwrap()).ok()?;
        }
        Some(rules)
    }

    /// Nothing changes if the bridge refuses.
    fn toggle_rule(&mut self, index: usize) {
        let mut on = self.rules_on;
        on[index] = !on[index];
        // Rules that are set before the first transfer count as stored ones.
        let rules = self.rules(on).filter(|_| !self.watch.is_bridge_new);
        if rules.is_some_and(|rules| self.snapshot.bridge.set_rules(rules).is_ok()) {
            self.rules_on = on;
            self.note_rules();
        }
    }

    fn set_switch(&mut self, closed: bool) {
        self.is_switch_closed = closed;
        self.snapshot.bridge.set_switch(SwitchInput::One, closed);
        self.note_rules();
    }

    fn damage(&mut self, how: fn(&mut Chip)) {
        how(&mut self.chip);
        self.watch.chip_is_damaged();
    }

    /// Rules are stored only once they have reached the chip.
    fn restart(&mut self) {
        if self.chip.damaged[1] || self.chip.bytes[1] & 0x40 == self.ruled(self.mcu)[1] & 0x40 {
            self.snapshot.bridge = Self::new_bridge();
            let stored = self.rules(self.rules_on).unwrap();
            self.snapshot.bridge.set_rules(stored).unwrap();
            self.seen = [false; 3];
            self.underway = None;
            self.watch = Watch::default();
            self.watch.is_bridge_new = true;
        }
    }

    fn use_bus(&mut self, choices: &mut Choices) -> Verdict {
        let Some(underway) = self.underway.take() else {
            if self.begin()? {
                choices.note(format_args!("a transfer begins"));
            } else {
                choices.note(format_args!("time passes"));
                self.watch.time_passes(&self.chip);
                if !self.snapshot.bridge.is_failing() {
                    self.faults = 0;
                }
                self.snapshot.now += TICK;
            }
            return Ok(());
        };
        let mut fates = vec![Fate::Well];
        if self.scenario.most_faults != Some(self.faults) {
            fates.extend(self.scenario.faults);
        }
        let fate = choices.pick(&fates);
        self.faults += u8::from(fate != Fate::Well && self.scenario.most_faults.is_some());
        match &underway {
            Underway::Read => choices.note(format_args!("(a read)")),
            Underway::Write(frame) => choices.note(format_args!("(a write of {frame:02x?})")),
        }
        self.end(&underway, fate)
    }

    /// Asks the bridge for a transfer, and says whether it has one.
    fn begin(&mut self) -> Result<bool, &'static str> {
        self.underway = match self.snapshot.bridge.next(self.snapshot.now) {
            Some(Transfer::Write(frame)) => Some(Underway::Write(frame.try_into().unwrap())),
            Some(Transfer::Read(_)) => Some(Underway::Read),
            None => None,
        };
        self.check_begin()?;
        Ok(self.underway.is_some())
    }

    fn end(&mut self, underway: &Underway, mut fate: Fate) -> Verdict {
        let is_refused =
            matches!(underway, Underway::Write(it) if Some(it[0]) == self.scenario.refuses);
        if !self.chip.is_powered || is_refused {
            fate = Fate::Silent;
        }
        let mut status = self.chip.status();
        let result = match (underway, fate) {
            (Underway::Read, Fate::Well) => Ok(()),
            (Underway::Read, Fate::Floats) => {
                status = [0xff; 2];
                Ok(())
            }
            (Underway::Read, _) | (_, Fate::Silent | Fate::Floats) => Err(Failure::Silent),
            (Underway::Write(_), Fate::Refused) => Err(Failure::Refused),
            (Underway::Write(frame), Fate::LandsUnheard) => {
                self.land(&frame[..2])?;
                Err(Failure::Silent)
            }
            (Underway::Write(frame), Fate::Well) => Ok(self.land(frame)?),
        };
        self.snapshot.bridge.finish(result.map(|()| &status[..]));
        self.note_end(underway, result, status);
        Ok(())
    }

    fn land(&mut self, frame: &[u8]) -> Verdict {
        let sub_address = Self::destination(frame);
        for &value in &frame[1..] {
            let before = self.chip.clone();
            self.chip
                .take(sub_address, self.place_of(sub_address), value);
            self.check_byte(sub_address, &before)?;
        }
        Ok(())
    }

    /// Lets the bridge work, with no more trouble, until it has had nothing to write for two ticks.
    fn run_out(&mut self) -> Verdict {
        let mut quiet_ticks = 0;
        for _ in 0..400 {
            match self.underway.take() {
                Some(underway) => {
                    if matches!(&underway, Underway::Write(it) if Some(it[0]) != self.scenario.refuses)
                    {
                        quiet_ticks = 0;
                    }
                    self.end(&underway, Fate::Well)?;
                }
                None if self.begin()? => {}
                None if quiet_ticks >= 2 && self.scenario.refuses.is_none() => return Ok(()),
                None if quiet_ticks >= 40 => return Ok(()),
                None => {
                    self.snapshot.now += TICK;
                    quiet_ticks += 1;
                }
            }
        }
        Err("the bridge never comes to rest")
    }
}
