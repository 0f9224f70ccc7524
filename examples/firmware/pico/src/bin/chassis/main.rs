//! A complete replacement MCU for an MC44002 chassis.
//!
//! One loop does everything, and nothing in it waits. At each vertical flyback it polls the
//! supervisor, switches the supply, and takes one step of any save. The console gets the time that
//! is left.
//!
//! The Pico and the EEPROM run from the standby supply. The chip may run from the switched supply,
//! so it need not answer in standby. After a start, the supervisor waits for the chip to answer,
//! and then loads and calibrates it.
#![no_std]
#![no_main]

mod chassis;
mod commands;
mod field;
mod store;

use core::cell::RefCell;

use defmt::{unwrap, warn};
use embedded_hal::digital::PinState;
use embedded_hal_bus::i2c::RefCellDevice;
use pico::{Board, Bus};
use rp2040_hal::fugit::ExtU32;
use tvproc_mc44002::supervisor::{Config, Supervisor};
use tvproc_mc44002::{ColourStandard, Settings};
use tvproc_service::Console;

use chassis::{Chassis, Hold};
use field::Fields;
use store::Store;

/// The crystals that your set has beside the chip.
const CRYSTALS: tvproc_mc44002::Board = tvproc_mc44002::Board::DUAL;

/// At this speed the UART's 32-byte FIFO holds 8 ms of input. That is longer than a load of the
/// whole chip takes, so no input is lost.
const BAUD: u32 = 38_400;

/// A hang ends in a reset after this long, which lets go of the supply pin.
const WATCHDOG_MS: u32 = 100;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let pins = board.pins;
    let supply = pins.gpio7.into_push_pull_output_in_state(PinState::Low);
    board.watchdog.start(WATCHDOG_MS.millis());

    let bus = Bus::new(
        board.i2c0,
        pins.gpio4,
        pins.gpio5,
        &mut board.resets,
        &board.clocks,
    );
    let bus = RefCell::new(bus);

    let mut uart = pico::uart(
        board.uart0,
        pins.gpio0,
        pins.gpio1,
        BAUD,
        &mut board.resets,
        &board.clocks,
    );
    let mut console = Console::new().with_echo(true);

    let mut settings = Settings::default();
    unwrap!(settings.set_board(CRYSTALS));
    let store = Store::new(RefCellDevice::new(&bus), board.timer);

    let mut tv = Supervisor::new(RefCellDevice::new(&bus), settings);
    let mut config = Config::DEFAULT;
    config.bus_khz = Bus::SLOWEST_KHZ;
    unwrap!(tv.set_config(config));

    // The set starts by itself only with stored settings, since the defaults are not aligned for
    // it. After a watchdog reset it waits too, since the firmware may hang again. In both cases, a
    // person decides whether the high voltage comes up.
    let mut chassis = Chassis::new(tv, supply, store);
    if chassis.load() {
        if board.watchdog_fired {
            chassis.hold(Hold::Watchdog);
        } else {
            chassis.tv.start();
        }
    }

    let mut fields = Fields::new(pins.gpio6.into_pull_down_input(), board.timer);
    loop {
        if let Some(tick) = fields.take() {
            chassis.run_field(tick);
            // It is fed only here, so it also fires if the supervisor stops being polled.
            board.watchdog.feed();
        }
        if let Err(error) = console.poll(&mut uart, &mut chassis) {
            warn!("console: {}", error);
        }
        // This returns at once if an interrupt has come since the last call, so no pulse is missed.
        cortex_m::asm::wfe();
    }
}
