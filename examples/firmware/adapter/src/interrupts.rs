//! The middle priority: below the tap, and above the console and a save.
//!
//! One handler runs at the end of each frame on either bus, and at every tick.

use core::cell::Cell;
use core::mem::MaybeUninit;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;

use cortex_m::peripheral::NVIC;
use cortex_m_rt::exception;
use critical_section::Mutex;
use rp2040_hal::pac::interrupt;
use tvproc_adapter::hardware::{Clock, DescriptionMemory, Handler, Platform, Shelf};

use crate::controller::PioController;
use crate::voltages::PwmVoltages;
use crate::{tap, time};

static HANDLER: Mutex<Cell<Option<&dyn Handler>>> = Mutex::new(Cell::new(None));
static TICKED: AtomicBool = AtomicBool::new(false);

pub struct Pico;

impl Clock for Pico {
    fn uptime_us(&self) -> u64 {
        time::uptime_us()
    }

    fn now_us(&self) -> u32 {
        time::now_us()
    }
}

impl Platform for Pico {
    type Controller = PioController;
    type Voltages = PwmVoltages;

    fn wait_for_tick(&self) {
        while !TICKED.load(Relaxed) {
            cortex_m::asm::wfe();
        }
        TICKED.store(false, Relaxed);
    }

    fn with_handler<R>(&self, handler: &dyn Handler, body: impl FnOnce() -> R) -> R {
        // SAFETY: it is removed before its borrow ends. Nothing unwinds here, and there is one core.
        let handler =
            unsafe { core::mem::transmute::<&dyn Handler, &'static dyn Handler>(handler) };
        critical_section::with(|cs| HANDLER.borrow(cs).set(Some(handler)));
        // SAFETY: no critical section relies on this mask.
        unsafe { NVIC::unmask(interrupt::PIO1_IRQ_0) };
        let result = body();
        NVIC::mask(interrupt::PIO1_IRQ_0);
        critical_section::with(|cs| HANDLER.borrow(cs).set(None));
        result
    }

    fn lend(shelf: Shelf) -> &'static mut DescriptionMemory {
        /// The start-up code does not clear this section, which would delay the first acknowledge.
        #[unsafe(link_section = ".uninit.shelves")]
        static mut SHELVES: [MaybeUninit<DescriptionMemory>; 2] =
            [const { MaybeUninit::uninit() }; 2];
        // SAFETY: only the adapter's main loop calls this. As the trait says, nothing then refers to
        // this shelf any more. The other shelf is not borrowed here.
        let memory = unsafe { &mut SHELVES[shelf as usize] };
        memory.write(DescriptionMemory::default())
    }
}

fn handle() {
    critical_section::with(|cs| {
        if let Some(handler) = HANDLER.borrow(cs).get() {
            handler.handle(cs);
        }
    });
}

/// The tap saw a start or a stop.
#[exception]
fn PendSV() {
    handle();
}

/// The controller's transfer has ended.
#[interrupt]
fn PIO1_IRQ_0() {
    handle();
}

#[exception]
fn SysTick() {
    TICKED.store(true, Relaxed);
    tap::tick();
    handle();
}
