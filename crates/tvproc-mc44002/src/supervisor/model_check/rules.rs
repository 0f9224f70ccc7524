//! The invariants, as the tube would see them.
//!
//! They see only the supervisor's states and events. What a state means for the supply and the drive is
//! written down here again, so that a mistake in the supervisor cannot excuse itself.

use tvproc_explore::Verdict;

use super::bus::{Traffic, Write};
use super::chip::{Chip, Rates, Scan, is_stop};
use super::edits::Declared;
use crate::supervisor::{Config, Event, Fault, G2Advice, State, Tick};
use crate::{Settings, Socket};

fn require(holds: bool, rule: &'static str) -> Verdict {
    if holds { Ok(()) } else { Err(rule) }
}

/// Counts the calls in a row for which something `lasts`, up to `most`.
fn count(calls: &mut u8, lasts: bool, most: u8) -> u8 {
    *calls = if lasts { most.min(*calls + 1) } else { 0 };
    *calls
}

/// The rules for each frame, on the plain driver and the supervisor alike.
#[derive(Clone, Hash)]
pub(super) struct FrameRules {
    pub(super) declared: Declared,
    /// The rates at which the running drive was started.
    rates: Rates,
}

impl FrameRules {
    pub(super) fn new(declared: Declared) -> Self {
        let rates = Rates::default();
        Self { declared, rates }
    }

    /// Checks the frames of one call, and returns whether they turned the drive on.
    pub(super) fn check(&mut self, traffic: &Traffic, chip: &Chip) -> Result<bool, &'static str> {
        let (mut loaded, mut started) = (0u32, false);
        for write in &traffic.writes {
            self.check_value(write)?;
            let mut after = write.chip_before;
            after.write(write.sub_address, write.value);
            let doubled_ntsc =
                after.is_driving() && after.rates.fields_doubled && after.decodes_ntsc();
            require(!(write.landed && doubled_ntsc), "NTSC is never doubled")?;
            if write.landed && after.is_driving() && !write.chip_before.is_driving() {
                let whole = loaded.count_ones() == 18;
                require(whole, "the drive comes on only after a whole load")?;
                require(after.calibrating, "the drive starts with calibration on")?;
                let chosen = after.rates == self.declared.rates;
                require(chosen, "the drive starts at the chosen rates")?;
                self.rates = after.rates;
                started = true;
            }
            if write.landed && write.sub_address >= 0x77 && write.sub_address <= 0x88 {
                loaded |= 1 << (write.sub_address - 0x77);
            }
        }
        if !chip.is_driving() {
            self.rates = Rates::default();
        }
        Ok(started)
    }

    fn check_value(&self, write: &Write) -> Verdict {
        let Write { value, .. } = *write;
        let driving = write.chip_before.is_driving();
        let rule = "no rate changes under the drive";
        match write.sub_address {
            0x77 => {
                let doubled = value & 0x20 != 0;
                let sixty = value & 0x10 == 0 || value & 0x03 == 0x02;
                require(!(doubled && sixty), "the chip is never set to 120 Hz")?;
                require(!driving || doubled == self.rates.fields_doubled, rule)
            }
            0x7a => {
                let socket = [Socket::Mhz4_43, Socket::Mhz3_58][usize::from(value >> 7)];
                let fitted = self.declared.board.crystal(socket).is_some();
                require(fitted, "the chip is never set to a missing crystal")
            }
            0x85 => {
                let doubled = value & 0x40 != 0;
                require(!driving || doubled == self.rates.lines_doubled, rule)
            }
            _ => Ok(()),
        }
    }
}

/// One call of the supervisor, with all that went on around it.
pub(super) struct Call<'a> {
    pub(super) config: &'a Config,
    pub(super) wanted: &'a Settings,
    pub(super) tick: Tick,
    pub(super) scan: Scan,
    pub(super) before: State,
    pub(super) after: State,
    pub(super) traffic: &'a Traffic,
    /// The chip afterwards.
    pub(super) chip: &'a Chip,
    /// `None` if the future was dropped.
    pub(super) events: Option<&'a [Event]>,
    /// The tube takes this contrast, and not one code more.
    pub(super) at_limit: bool,
    /// The call turned the drive on.
    pub(super) started: bool,
}

impl Call<'_> {
    fn dropped(&self) -> bool {
        self.events.is_none()
    }

    /// The drive runs, and firmware leaves the supply on after this call.
    fn live(&self) -> bool {
        self.chip.is_driving() && wants_supply(self.after)
    }

    /// The drive ran all through the call, and nothing was done to stop it.
    fn ran_on(&self) -> bool {
        self.live() && !self.started && !self.traffic.has_stop()
    }
}

fn wants_drive(state: State) -> bool {
    matches!(state, State::Starting | State::Running)
}

fn wants_supply(state: State) -> bool {
    state == State::Calibrating || wants_drive(state)
}

/// For how long a danger has lasted.
#[derive(Clone, Default, Hash)]
struct Deadline {
    calls: u8,
    /// One of those calls had no status.
    unread: bool,
}

impl Deadline {
    /// Counts one more call while the danger `lasts`. Returns whether it is still within `limit`,
    /// plus the delays that the supervisor's documentation allows.
    fn is_kept(&mut self, call: &Call<'_>, lasts: bool, limit: u8) -> bool {
        self.unread = lasts && (self.unread || call.traffic.read.is_none() || call.dropped());
        let delay = u8::from(self.unread) * (call.config.bus_failure_fields - 1);
        count(&mut self.calls, lasts, u8::MAX) < limit + delay + u8::from(call.dropped())
    }
}

/// The rules that span several calls, with what each must remember.
#[derive(Clone, Default, Hash)]
pub(super) struct TimeRules {
    /// Registers have been corrupted since the last start, without the firmware's knowledge.
    pub(super) corrupt: bool,
    /// Calls since the user's last start.
    pub(super) calibrating: u8,
    /// The fault that was reported, until the user restarts.
    pub(super) fault: Option<Fault>,
    calibrated: u8,
    starting: Deadline,
    no_flyback: Deadline,
    overload: Deadline,
    /// Readings of overload, less the clear readings since.
    overload_balance: u8,
    /// The contrast at the first of a run of beam flags, and how many calls the run has lasted.
    too_bright: Option<(u8, u8)>,
    /// Firmware has reason to think that the drive runs.
    suspected: bool,
    supply_off: u8,
    unwatched: u8,
    unstopped: u8,
    failing: u8,
    /// The contrast at the last overload, and the calls left of its hold time.
    flagged: Option<(u8, u8)>,
    overruled: bool,
    advice: Option<G2Advice>,
    black: u8,
    told_late: bool,
    late: u8,
}

impl TimeRules {
    pub(super) fn check(&mut self, call: &Call<'_>) -> Verdict {
        for event in call.events.unwrap_or_default() {
            match *event {
                Event::G2(advice) => self.advice = advice,
                Event::FieldPulseMissing(late) => self.told_late = late,
                _ => {}
            }
        }
        self.check_state(call.after)?;
        self.check_start(call)?;
        self.check_watch(call)?;
        self.check_overload(call)?;
        self.check_limiter_acts(call)?;
        self.check_limiter_holds(call)?;
        self.check_advice(call)?;
        self.check_window(call)
    }

    /// Checks the state after a call, or after anything that the user did.
    pub(super) fn check_state(&mut self, state: State) -> Verdict {
        let latched = self.fault.is_none_or(|fault| state == State::Fault(fault));
        require(latched, "only a restart clears a fault")?;
        if let State::Fault(fault) = state {
            self.fault = Some(fault);
        }
        let right = state.needs_supply() == wants_supply(state);
        require(right, "the supply is off in standby and after any fault")
    }

    fn check_start(&mut self, call: &Call<'_>) -> Verdict {
        let Call { config, chip, .. } = call;
        if call.started {
            let asked = call.before == State::Calibrating;
            require(asked, "the drive starts only when the user asks")?;
            let calibrated = self.calibrated >= config.calibration_fields;
            require(calibrated, "the line oscillator calibrates first")?;
        }
        // Corruption stops being an excuse after a start, which loads the chip, or after a loss of
        // power, which the firmware can notice.
        self.corrupt &= !call.started && !chip.unpowered;
        let calibrating = call.after == State::Calibrating;
        let good = calibrating && !chip.unpowered && (chip.calibrating || self.corrupt);
        count(&mut self.calibrated, good, config.calibration_fields);

        let attempt = config.calibration_fields + 2;
        let longest = (config.power_up_fields * attempt).min(config.power_up_fields + 8 * attempt);
        let waited = count(&mut self.calibrating, calibrating, u8::MAX);
        require(waited <= longest, "calibration ends in time")?;
        let starting = call.before == State::Starting && call.after == State::Starting;
        let kept = self.starting.is_kept(call, starting, config.start_fields);
        require(kept, "the wait after a start ends in time")
    }

    fn check_watch(&mut self, call: &Call<'_>) -> Verdict {
        let (config, traffic) = (call.config, call.traffic);
        let grace = u8::from(call.dropped());
        let unwanted = !wants_drive(call.after);

        let seen = traffic.read.is_some_and(|chip| chip.is_driving()) && !call.dropped();
        // Once the supply is cut, firmware may take the drive to be off. It must first have a stop
        // acknowledged, or wait for `power_up_fields` calls.
        let off = !wants_supply(call.after);
        let long_off = count(&mut self.supply_off, off && self.suspected, u8::MAX) + 1
            >= config.power_up_fields;
        let cleared = off && (traffic.stop_acknowledged || long_off);
        self.suspected =
            call.chip.is_driving() && !cleared && (self.suspected || call.started || seen && !off);
        let unwatched = self.suspected && !off && (traffic.failed || unwanted);
        let limit = config.bus_failure_fields + u8::from(unwanted) + grace;
        let kept = count(&mut self.unwatched, unwatched, u8::MAX) < limit;
        require(kept, "a drive that may be on is watched")?;

        let unstopped = call.chip.is_driving() && unwanted && !traffic.has_stop();
        let kept = count(&mut self.unstopped, unstopped, u8::MAX) <= grace;
        require(kept, "an unwanted drive is sent the stop")?;

        let lasts = call.ran_on() && call.scan == Scan::NoFlyback && call.after == State::Running;
        let kept = self.no_flyback.is_kept(call, lasts, 1);
        require(kept, "a drive without flyback is stopped in time")?;

        // A dropped call is counted only by the next call. So the failures may have reached their
        // limit one call earlier.
        let before = self.failing;
        let failing = traffic.failed && wants_drive(call.before);
        let run = count(&mut self.failing, failing, config.bus_failure_fields).max(before);
        let gave_up = wants_drive(call.before) && call.after == State::Fault(Fault::Bus);
        let needless = gave_up && run < config.bus_failure_fields;
        require(!needless, "a bus fault takes the stated failures in a row")
    }

    fn check_overload(&mut self, call: &Call<'_>) -> Verdict {
        let lasts = call.ran_on() && call.scan == Scan::Overload && wants_drive(call.after);
        let kept = (self.overload).is_kept(call, lasts, call.config.overload_fields);
        require(kept, "an overload ends in time")?;

        if !wants_drive(call.before) || !wants_drive(call.after) {
            self.overload_balance = 0;
        } else if call.traffic.read.is_some() {
            if call.scan != Scan::Overload {
                self.overload_balance = self.overload_balance.saturating_sub(1);
            } else if !call.dropped() {
                self.overload_balance += 1;
            }
        }
        let kept = self.overload_balance < call.config.overload_fields;
        require(kept, "an overload that comes and goes adds up")
    }

    /// The first flag may be too soon after a cut to count. The second must bring a cut, which the
    /// third call sends.
    fn check_limiter_acts(&mut self, call: &Call<'_>) -> Verdict {
        let flagged = matches!(call.scan, Scan::Excess | Scan::Peak | Scan::Overload);
        let running = call.before == State::Running && call.after == State::Running;
        let unhindered = call.tick == Tick::Field(0) && !call.traffic.failed && !self.corrupt;
        if !(flagged && running && unhindered) {
            self.too_bright = None;
            return Ok(());
        }
        let contrast = call.chip.contrast;
        let (first, calls) = match self.too_bright {
            Some((first, calls)) if contrast >= first => (first, calls + 1),
            _ => (contrast, 1),
        };
        self.too_bright = (contrast > 0).then_some((first, calls));
        require(calls < 3, "each beam flag brings the contrast down")
    }

    fn check_limiter_holds(&mut self, call: &Call<'_>) -> Verdict {
        if call.after != State::Running || self.corrupt {
            self.flagged = None;
        }
        if let Some((flagged, left)) = self.flagged {
            let mut contrasts = call
                .traffic
                .writes
                .iter()
                .filter(|it| it.sub_address == 0x85);
            let raises = |it: &Write| it.chip_before.contrast < flagged.min(it.value & 0x3f);
            if contrasts.any(|it| it.landed && raises(it) && it.value & 0x3f >= flagged) {
                // The contrast may be given back once, when the picture goes black for the G2
                // adjustment.
                require(!self.overruled, "a limited contrast stays down")?;
                self.overruled = true;
            }
            self.flagged = (left > 1).then(|| (flagged, left - 1));
        }
        let overload = call.scan == Scan::Overload;
        let judged = call.before == State::Running && call.after == State::Running;
        if let Some(chip) = call
            .traffic
            .read
            .filter(|_| overload && judged && !call.dropped())
        {
            self.flagged = Some((chip.contrast, call.config.hold_fields));
        }
        self.overruled &= self.flagged.is_some();
        Ok(())
    }

    fn check_advice(&mut self, call: &Call<'_>) -> Verdict {
        let Call { config, chip, .. } = call;
        let black = !chip.luma && chip.brightness == 0 && chip.contrast == 63;
        let settled = count(&mut self.black, black, config.g2_settle_fields);
        if self.corrupt || call.after != State::Running || !call.live() {
            return Ok(());
        }
        // In these searches, only the G2 adjustment's black picture has a contrast of 63.
        let lit_at_full = chip.luma && chip.contrast == 63;
        require(!lit_at_full, "the picture is black at the G2 contrast")?;
        let founded = match self.advice.filter(|_| !call.dropped()) {
            None => true,
            Some(G2Advice::Raise | G2Advice::Lower | G2Advice::Correct) => {
                settled == config.g2_settle_fields
            }
            Some(_) => {
                call.at_limit
                    && chip.luma
                    && u16::from(chip.brightness) == call.wanted.brightness().get()
            }
        };
        require(founded, "advice rests on values that the chip has")
    }

    fn check_window(&mut self, call: &Call<'_>) -> Verdict {
        for write in &call.traffic.writes {
            let windowed = matches!(write.sub_address, 0x85..=0x88);
            let stop = is_stop(write.sub_address, write.value);
            if windowed && !stop && write.chip_before.is_driving() && wants_drive(call.before) {
                // Only a new brightness may overrun, by one frame.
                let new = write.sub_address == 0x86
                    && (call.config.refresh == 0
                        || write.value & 0x3f != write.chip_before.brightness);
                let end = |age| age + 310 * (write.position + u16::from(!new));
                let inside = matches!(call.tick, Tick::Field(age) if end(age) <= 1000);
                require(inside, "85 to 88 go out in the field interval")?;
            }
        }
        // While the picture is black, the brightness is not the user's.
        let waits =
            call.chip.luma && u16::from(call.chip.brightness) != call.wanted.brightness().get();
        let running = call.before == State::Running && call.after == State::Running;
        let waits = waits && running && !call.traffic.failed && !self.corrupt && !self.told_late;
        let kept = count(&mut self.late, waits, u8::MAX) <= call.config.late_fields;
        require(kept, "a change that cannot go out is reported")
    }
}
