//! µPC1830: sets an NTSC picture, from four filtered PWM outputs and two GPIOs.
#![no_std]
#![no_main]

use defmt::{info, unwrap};
use pico::Board;
use rp2040_hal::pwm::Slices;
use tvproc_upc1830::voltage::{Gpio, Pwm, Strap};
use tvproc_upc1830::{ColourStandard, Level, Pin, Pins, Standard, Upc1830};

/// The chip's supply. The buffer after the Pico's pins runs from it too, so it is also each
/// output's high level.
const VCC_MV: u16 = 5000;

#[rp2040_hal::entry]
fn main() -> ! {
    let mut board = Board::take();
    let slices = Slices::new(board.pwm, &mut board.resets);
    let (mut first, mut second) = (slices.pwm5, slices.pwm6);
    // 1000 steps of 5 mV at 125 kHz, which one RC stage smooths.
    first.set_top(999);
    second.set_top(999);
    first.enable();
    second.enable();
    first.channel_a.output_to(board.pins.gpio10);
    first.channel_b.output_to(board.pins.gpio11);
    second.channel_a.output_to(board.pins.gpio12);
    second.channel_b.output_to(board.pins.gpio13);
    let field_rate = board.pins.gpio14.into_push_pull_output();
    let crystal = board.pins.gpio15.into_push_pull_output();

    let pins = Pins::new(VCC_MV)
        .with(Pin::Contrast, Pwm::new(first.channel_a, VCC_MV))
        .with(Pin::Colour, Pwm::new(first.channel_b, VCC_MV))
        .with(Pin::Tint, Pwm::new(second.channel_a, VCC_MV))
        .with(Pin::Mode, Pwm::new(second.channel_b, VCC_MV))
        .with(Pin::FieldRate, Gpio::new(field_rate, VCC_MV))
        .with(Pin::Crystal, Gpio::new(crystal, VCC_MV))
        .with(Pin::Subcolour, Strap::at(2000))
        .with(Pin::InputFormat, Strap::at(VCC_MV));

    let mut tv = Upc1830::new(pins);
    unwrap!(tv.try_update(|s| {
        s.set_contrast(Level::percent(60));
        s.set_colour(Level::percent(30));
        s.set_standard(Standard::Ntsc)
    }));
    info!("NTSC is set");

    loop {
        cortex_m::asm::wfe();
    }
}
