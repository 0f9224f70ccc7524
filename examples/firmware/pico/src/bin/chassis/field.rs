//! The field pulse, which marks each vertical flyback. An interrupt notes its time. If no pulse
//! comes, a timeout takes its place.

use core::cell::RefCell;

use critical_section::Mutex;
use rp2040_hal::fugit::MicrosDurationU64;
use rp2040_hal::gpio::{FunctionSioInput, Interrupt, Pin, PullDown, bank0::Gpio6};
use rp2040_hal::pac::{self, interrupt};
use rp2040_hal::timer::{Instant, Timer};
use tvproc_mc44002::supervisor::Tick;

/// The edge at which field flyback begins.
const EDGE: Interrupt = Interrupt::EdgeHigh;
/// Edges this soon after a pulse are its ringing. A field takes 10 ms even when doubled.
const BLANKING: MicrosDurationU64 = MicrosDurationU64::millis(5);
/// Longer than the chip's longest field, 23.7 ms.
const TIMEOUT: MicrosDurationU64 = MicrosDurationU64::millis(30);

type Input = Pin<Gpio6, FunctionSioInput, PullDown>;

struct Shared {
    pin: Input,
    timer: Timer,
    last_pulse: Instant,
    /// Whether the main loop has yet to take that pulse.
    fresh: bool,
}

static SHARED: Mutex<RefCell<Option<Shared>>> = Mutex::new(RefCell::new(None));

/// Says when to poll the supervisor.
pub struct Fields {
    timer: Timer,
    last_tick: Instant,
}

impl Fields {
    pub fn new(pin: Input, timer: Timer) -> Self {
        let now = timer.get_counter();
        pin.set_interrupt_enabled(EDGE, true);
        let shared = Shared {
            pin,
            timer,
            last_pulse: now,
            fresh: false,
        };
        critical_section::with(|cs| SHARED.replace(cs, Some(shared)));
        // SAFETY: the handler shares nothing but `SHARED`.
        unsafe { pac::NVIC::unmask(pac::Interrupt::IO_IRQ_BANK0) };
        Self {
            timer,
            last_tick: now,
        }
    }

    /// The tick that is due, if any.
    ///
    /// A pulse's tick says how long ago the pulse came. If the loop is late, the supervisor then
    /// sends fewer frames, so that they still end within 1 ms of the flyback.
    pub fn take(&mut self) -> Option<Tick> {
        let pulse = critical_section::with(|cs| {
            let mut shared = SHARED.borrow_ref_mut(cs);
            let shared = shared.as_mut()?;
            core::mem::take(&mut shared.fresh).then_some(shared.last_pulse)
        });
        let now = self.timer.get_counter();
        let tick = match pulse {
            Some(at) => Tick::Field((now - at).to_micros().try_into().unwrap_or(u16::MAX)),
            None if now - self.last_tick >= TIMEOUT => Tick::Timeout,
            None => return None,
        };
        self.last_tick = now;
        Some(tick)
    }
}

#[interrupt]
fn IO_IRQ_BANK0() {
    critical_section::with(|cs| {
        if let Some(shared) = SHARED.borrow_ref_mut(cs).as_mut() {
            let now = shared.timer.get_counter();
            shared.pin.clear_interrupt(EDGE);
            if now - shared.last_pulse >= BLANKING {
                (shared.last_pulse, shared.fresh) = (now, true);
            }
        }
    });
}
