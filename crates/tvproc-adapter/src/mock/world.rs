//! What the test's thread and the adapter's thread share, and how they take turns.

use std::boxed::Box;
use std::collections::VecDeque;
use std::panic;
use std::sync::mpsc::SyncSender;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::vec::Vec;

use tvproc_sim::{Bus, Upc1830};

use super::flash::{FlashFault, MemoryFlash};
use crate::hardware::{BusPin, Clock, TICK_US};
use crate::tap::{Edge, Responder, Tap, TapPins};

const TICK: Duration = Duration::from_micros(TICK_US as u64);

#[derive(Debug)]
pub(super) struct World {
    pub(super) bus: Bus,
    pub(super) upc1830: Upc1830,
    pub(super) tap: Box<Tap>,
    started: Duration,
    responder: Mutex<Responder>,
    state: Mutex<State>,
    turn: Mutex<Turn>,
    turn_changed: Condvar,
}

#[derive(Debug, Default)]
pub(super) struct State {
    pub(super) input: VecDeque<u8>,
    pub(super) output: Vec<u8>,
    pub(super) switches: [bool; 4],
    pub(super) killer_is_high: bool,
    pub(super) output_pin: Option<bool>,
    pub(super) flash: MemoryFlash,
    pub(super) flash_fault: Option<FlashFault>,
    /// Whether the chip-side leads are joined to the MCU-side leads, and to nothing else.
    pub(super) sides_are_joined: bool,
    /// The bus pins that the self-test drives low.
    pub(super) low_pins: Vec<BusPin>,
    /// Whether the console has been served since the last tick. During a long command it is not.
    pub(super) console_was_served: bool,
    /// Asks the interrupt's thread to run the handler, while there is one.
    pub(super) interrupt: Option<SyncSender<()>>,
    /// Whether the handler has a reason to run before the next tick.
    pub(super) interrupt_is_pending: bool,
    /// The MCU's bus, as the tap last saw it.
    scl_is_low: bool,
    sda_is_low: bool,
    tap_pulls_sda: bool,
    edge: Option<Edge>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Turn {
    Test,
    /// The adapter runs until it is idle at this time or later.
    Adapter(Duration),
    Off,
    Panicked,
}

/// What the adapter's thread unwinds with when its power is cut.
pub(super) struct PowerCut;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl World {
    pub(super) fn new(bus: &Bus, flash: MemoryFlash) -> Self {
        let started = bus.clock().now();
        Self {
            bus: bus.clone(),
            upc1830: Upc1830::new(bus.clock()),
            tap: Box::default(),
            started,
            responder: Mutex::new(Responder::IDLE),
            state: Mutex::new(State {
                flash,
                ..State::default()
            }),
            turn: Mutex::new(Turn::Adapter(started)),
            turn_changed: Condvar::new(),
        }
    }

    pub(super) fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    /// For the test's thread: lets the adapter run for `time`, and waits for it.
    pub(super) fn run(&self, time: Duration) {
        let is_running = |turn| matches!(turn, Turn::Adapter(_));
        if self.wait_while(is_running) == Turn::Test {
            self.pass_turn(Turn::Adapter(self.bus.clock().now() + time));
        }
        let turn = self.wait_while(is_running);
        assert!(turn != Turn::Panicked, "the adapter panicked");
    }

    /// For the adapter's thread: waits until the test lets time pass, and then ticks.
    pub(super) fn idle(&self) {
        let turn = *lock(&self.turn);
        let is_due = matches!(turn, Turn::Adapter(end) if end <= self.bus.clock().now());
        if std::mem::take(&mut self.state().console_was_served) && is_due {
            self.pass_turn(Turn::Test);
        }
        if self.wait_while(|turn| turn == Turn::Test) == Turn::Off {
            panic::resume_unwind(Box::new(PowerCut));
        }
        self.tick();
    }

    /// Moves on by one tick, and runs the interrupts.
    pub(super) fn tick(&self) {
        self.bus.clock().advance(TICK);
        if self.tap.wants_tick(self) {
            lock(&self.responder).serve(&self.tap, self);
        }
        let Some(interrupt) = self.state().interrupt.clone() else {
            return;
        };
        self.state().interrupt_is_pending = true;
        while std::mem::take(&mut self.state().interrupt_is_pending) {
            // The channel holds nothing, so the second send returns once the handler has finished.
            for () in [(), ()] {
                interrupt.send(()).expect("the handler panicked");
            }
        }
    }

    pub(super) fn is_on(&self) -> bool {
        *lock(&self.turn) != Turn::Off
    }

    pub(super) fn cut_power(&self) {
        self.pass_turn(Turn::Off);
    }

    pub(super) fn report_panic(&self) {
        self.pass_turn(Turn::Panicked);
    }

    /// Does the work of the Pico's PIO: reports each change while SCL was high. Returns SDA's level.
    pub(super) fn set_lines(&self, scl: bool, sda: bool) -> bool {
        let mut state = self.state();
        let sda_is_low = !sda || state.tap_pulls_sda;
        if !state.scl_is_low && (!scl || sda_is_low != state.sda_is_low) {
            state.edge = Some(Edge {
                sda_was_high: !state.sda_is_low,
                scl_fell: !scl,
            });
            drop(state);
            lock(&self.responder).serve(&self.tap, self);
            state = self.state();
        }
        state.scl_is_low = !scl;
        state.sda_is_low = !sda || state.tap_pulls_sda;
        !state.sda_is_low
    }

    fn pass_turn(&self, turn: Turn) {
        *lock(&self.turn) = turn;
        self.turn_changed.notify_all();
    }

    fn wait_while(&self, condition: impl Fn(Turn) -> bool) -> Turn {
        let turn = lock(&self.turn);
        let turn = self.turn_changed.wait_while(turn, |turn| condition(*turn));
        *turn.unwrap_or_else(PoisonError::into_inner)
    }
}

impl Clock for World {
    fn uptime_us(&self) -> u64 {
        (self.bus.clock().now() - self.started).as_micros() as u64
    }
}

impl TapPins for World {
    fn next_edge(&self) -> Option<Edge> {
        self.state().edge.take()
    }

    fn pull_sda(&self, low: bool) {
        self.state().tap_pulls_sda = low;
    }

    fn wake_handler(&self) {
        self.state().interrupt_is_pending = true;
    }
}
