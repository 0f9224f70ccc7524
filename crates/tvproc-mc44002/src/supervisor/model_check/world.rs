//! One step of a set: the user does something, something happens to the chip, or a field passes.

use std::cell::Cell;

use tvproc_explore::{Choices, Outcome, Verdict, explore};

use super::bus::{Bus, Faults, Traffic, with_time_out};
use super::chip::{Chip, Input, Rates, Scan};
use super::edits::{Declared, Edit};
use super::rules::{Call, FrameRules, TimeRules};
use super::snapshot::{IdleDriver, IdleSupervisor};
use crate::supervisor::{Config, Event, State, Supervisor, Tick};
use crate::{Board, Command, Driver, Settings, Standard};

/// What can happen between two fields.
#[derive(Clone, Copy, Debug)]
pub(super) enum Happening {
    Field,
    Start,
    Standby,
    Restart,
    ChangeChannel,
    Force(Option<Standard>),
    BeginG2,
    CheckWhite,
    EndG2,
    User(Edit),
    FlashOver(u8),
    PowerLost,
    PowerBack,
}

/// A supervisor's surroundings. Every mix of its lists is explored, in every order, for ever.
pub(super) struct World<'a> {
    pub(super) config: Config,
    pub(super) settings: Settings,
    pub(super) happenings: &'a [Happening],
    pub(super) ticks: &'a [Tick],
    pub(super) scans: &'a [Scan],
    /// A scan that the chip's values bring about, in place of a free one.
    pub(super) tube: fn(&Chip) -> Option<Scan>,
    pub(super) inputs: &'a [Input],
    pub(super) faults: Faults<'a>,
    /// An event that must be reachable, since a supervisor that did nothing would break few rules.
    pub(super) goal: Event,
    pub(super) reached: Cell<bool>,
}

#[derive(Clone, Hash)]
struct Television {
    tv: IdleSupervisor,
    chip: Chip,
    frame_rules: FrameRules,
    time_rules: TimeRules,
}

fn nothing_declared() -> FrameRules {
    FrameRules::new(Declared {
        rates: Rates::default(),
        board: Board::DUAL,
    })
}

impl World<'_> {
    pub(super) fn explore(&self, limit: usize) -> Outcome {
        let mut tv = Supervisor::new((), self.settings);
        tv.set_config(self.config).unwrap();
        let start = Television {
            tv: IdleSupervisor::of(tv),
            chip: Chip::default(),
            frame_rules: nothing_declared(),
            time_rules: TimeRules::default(),
        };
        let outcome = explore(&start, limit, |set, choices| self.step(set, choices));
        assert!(self.reached.get(), "{:?} never came", self.goal);
        outcome
    }

    fn step(&self, set: &mut Television, choices: &mut Choices) -> Verdict {
        let mut tv = set.tv.on(());
        match choices.pick(self.happenings) {
            Happening::Field => return self.field(set, tv.state(), choices),
            Happening::Start => tv.start(),
            Happening::Standby => {
                tv.standby();
                set.time_rules.calibrating = 0;
            }
            Happening::Restart => {
                tv.restart();
                set.time_rules.fault = None;
                set.time_rules.calibrating = 0;
            }
            Happening::ChangeChannel => tv.change_channel(),
            Happening::Force(standard) => _ = tv.force_standard(standard),
            Happening::BeginG2 => _ = tv.begin_g2(),
            Happening::CheckWhite => _ = tv.check_g2_white(),
            Happening::EndG2 => tv.end_g2(),
            Happening::User(edit) => edit.apply(tv.settings_mut(), &mut set.frame_rules.declared),
            Happening::FlashOver(value) => {
                set.chip.flash_over(value);
                set.time_rules.corrupt = true;
            }
            Happening::PowerLost => {
                set.chip.lose_power();
                set.time_rules.corrupt = true;
            }
            Happening::PowerBack => set.chip.unpowered = false,
        }
        set.time_rules.check_state(tv.state())?;
        set.tv = IdleSupervisor::of(tv);
        Ok(())
    }

    fn field(&self, set: &mut Television, before: State, choices: &mut Choices) -> Verdict {
        // There are no field pulses and no beam without a drive.
        let (mut tick, mut free, mut input) = (Tick::Timeout, Scan::NoFlyback, self.inputs[0]);
        if matches!(before, State::Starting | State::Running) {
            tick = choices.pick(self.ticks);
            input = choices.pick(self.inputs);
        }
        if set.chip.is_driving() {
            free = choices.pick(self.scans);
        }
        let scan = |chip: &Chip| {
            (self.tube)(chip)
                .filter(|_| chip.is_driving())
                .unwrap_or(free)
        };
        let flags = |chip: &Chip| scan(chip) as u16 | input as u16;
        let mut traffic = Traffic::default();
        let mut tv = set.tv.on(Bus {
            chip: &mut set.chip,
            traffic: &mut traffic,
            choices,
            flags: &flags,
            faults: self.faults,
        });
        let report = with_time_out(tv.poll_async(tick));
        let events = report.map(|report| report.events().collect::<Vec<_>>());
        let (after, wanted) = (tv.state(), *tv.settings());
        set.tv = IdleSupervisor::of(tv);
        choices.note(format_args!("-> {after:?}"));

        if events.iter().flatten().any(|&event| event == self.goal) {
            self.reached.set(true);
        }
        let mut brighter = set.chip;
        brighter.contrast += 1;
        let started = set.frame_rules.check(&traffic, &set.chip)?;
        set.time_rules.check(&Call {
            config: &self.config,
            wanted: &wanted,
            tick,
            scan: scan(traffic.read.as_ref().unwrap_or(&set.chip)),
            before,
            after,
            traffic: &traffic,
            chip: &set.chip,
            events: events.as_deref(),
            at_limit: (self.tube)(&set.chip).is_none() && (self.tube)(&brighter).is_some(),
            started,
        })
    }
}

#[derive(Clone, Copy, Debug)]
enum Act {
    Flush,
    Resync,
    Start,
    Stop,
    Edit,
}

/// The plain driver under `edits`, flushes and commands.
pub(super) fn explore_plain_driver(edits: &[Edit], faults: Faults<'_>, limit: usize) -> Outcome {
    let tv = IdleDriver::of(Driver::new(()));
    let start = (tv, Chip::default(), nothing_declared());
    explore(&start, limit, |(idle, chip, rules), choices| {
        let act = choices.pick(&[Act::Flush, Act::Resync, Act::Start, Act::Stop, Act::Edit]);
        if let Act::Edit = act {
            let (mut tv, edit) = (idle.on(()), choices.pick(edits));
            tv.stage(|settings| edit.apply(settings, &mut rules.declared));
            *idle = IdleDriver::of(tv);
            return Ok(());
        }
        let mut traffic = Traffic::default();
        let mut tv = idle.on(Bus {
            chip,
            traffic: &mut traffic,
            choices,
            flags: &|_| 0,
            faults,
        });
        match act {
            Act::Resync => with_time_out(tv.resync_async()),
            Act::Start => with_time_out(tv.command_async(Command::StartDrive)),
            Act::Stop => with_time_out(tv.command_async(Command::StopDrive)),
            _ => with_time_out(tv.flush_async()),
        };
        *idle = IdleDriver::of(tv);
        rules.check(&traffic, chip).map(|_| ())
    })
}
