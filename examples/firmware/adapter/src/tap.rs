//! The pins of the MCU's bus: SDA on GP2 and SCL on GP3. SCL is never driven.
//!
//! A PIO program filters out spikes, and reports each bit, start and stop. Each report raises the
//! non-maskable interrupt, so the answer is on time whatever else the core is doing.

use cortex_m::peripheral::SCB;
use cortex_m_rt::exception;
use rp2040_hal::gpio::bank0::{Gpio2, Gpio3};
use rp2040_hal::gpio::{FunctionSioInput, Pin, PullUp};
use rp2040_hal::pac;
use rp2040_hal::pio::{Buffers, PIOBuilder, PIOExt, PioIRQ, ShiftDirection};
use tvproc_adapter::hardware::Clock;
use tvproc_adapter::tap::{Edge, Responder, Tap, TapPins};

use crate::time;

const SDA: u8 = 2;

pub static TAP: Tap = Tap::new();

type Line<Id> = Pin<Id, FunctionSioInput, PullUp>;

pub fn start(
    block: pac::PIO0,
    _lines: (Line<Gpio2>, Line<Gpio3>),
    system: pac::SYSCFG,
    resets: &mut pac::RESETS,
) {
    // Each report has the last levels, (SCL, SDA), above the new ones. The ISR keeps the last.
    let program = pio::pio_asm!(
        "sample:",
        "    mov osr, pins  [7]",
        "    out y, 2       [31]",
        "    mov osr, pins", // Levels count once two samples, 320 ns apart, agree.
        "    out x, 2",
        "    jmp x!=y sample",
        "    mov y, isr",
        "    jmp x!=y changed",
        "    jmp sample",
        "changed:",
        "    mov osr, y",
        "    out null, 1",
        "    out y, 1",
        "    jmp !y keep", // While SCL was low, nothing has a meaning.
        "    in x, 2",
        "    push noblock",
        "keep:",
        "    mov isr, x",
    );
    let (mut pio, machine, ..) = block.split(resets);
    let (machine, reports, _) =
        PIOBuilder::from_installed_program(pio.install(&program.program).unwrap())
            .in_pin_base(SDA)
            .in_shift_direction(ShiftDirection::Left)
            .out_shift_direction(ShiftDirection::Right)
            .buffers(Buffers::OnlyRx)
            .build(machine);
    reports.enable_rx_not_empty_interrupt(PioIRQ::Irq0);
    resets.reset().modify(|_, w| w.syscfg().clear_bit());
    while resets.reset_done().read().syscfg().bit_is_clear() {}
    let interrupt = 1 << pac::Interrupt::PIO0_IRQ_0 as u32;
    // SAFETY: every mask is valid.
    (system.proc0_nmi_mask()).write(|w| unsafe { w.bits(interrupt) });
    machine.start();
}

/// Lets the interrupt count silence. Call it at every tick.
pub fn tick() {
    const NMIPENDSET: u32 = 1 << 31;
    if TAP.wants_tick(&PioTap) {
        // SAFETY: the register's other bits act only when they are 1.
        unsafe { (*SCB::PTR).icsr.write(NMIPENDSET) };
    }
}

#[exception]
unsafe fn NonMaskableInt() {
    static mut RESPONDER: Responder = Responder::IDLE;

    RESPONDER.serve(&TAP, &PioTap);
}

struct PioTap;

impl Clock for PioTap {
    fn uptime_us(&self) -> u64 {
        time::uptime_us()
    }

    fn now_us(&self) -> u32 {
        time::now_us()
    }
}

impl TapPins for PioTap {
    fn next_edge(&self) -> Option<Edge> {
        // SAFETY: `start` gave up the block, and only the interrupt reads its reports.
        let pio = unsafe { pac::PIO0::steal() };
        if pio.flevel().read().rx0().bits() == 0 {
            return None;
        }
        let report = pio.rxf(0).read().bits();
        Some(Edge {
            sda_was_high: report & 0b0100 != 0,
            scl_fell: report & 0b0010 == 0,
        })
    }

    /// The pin's output level stays low, as it is after a reset. Only its direction changes.
    fn pull_sda(&self, low: bool) {
        // SAFETY: these two registers change the direction of this pin alone, atomically.
        let sio = unsafe { pac::SIO::steal() };
        if low {
            sio.gpio_oe_set().write(|w| unsafe { w.bits(1 << SDA) });
        } else {
            sio.gpio_oe_clr().write(|w| unsafe { w.bits(1 << SDA) });
        }
    }

    fn wake_handler(&self) {
        SCB::set_pendsv();
    }
}
