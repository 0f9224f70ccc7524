//! Brings up each chip on the simulator, and runs the same picture and standard code on all five.
//!
//! `cargo run --example chassis` prints what was sent, and the state that each model ended in.

use tvproc_an5607nk::An5607nk;
use tvproc_an5693k::An5693k;
use tvproc_core::controls::{Colour, Contrast, Tint};
use tvproc_core::voltage::{Gpio, Pwm, Strap};
use tvproc_core::{ColourStandard, Driver, Level, Refused, Registers, Standard};
use tvproc_m52775fp::M52775fp;
use tvproc_mc44002::{Command, Mc44002};
use tvproc_sim::{self as sim, Bus, upc1830::Pin as Pad};
use tvproc_upc1830::{Pin, Pins, Upc1830};

type Outcome = Result<(), Box<dyn std::error::Error>>;

// The next two functions work on any chip that implements the traits they ask for.

fn select_ntsc(settings: &mut impl ColourStandard) -> Result<(), Refused> {
    settings.set_standard(Standard::Ntsc)
}

fn film_mode(settings: &mut (impl Contrast + Colour + Tint)) {
    settings.set_contrast(Level::percent(40));
    settings.set_colour(Level::percent(60));
    settings.step_tint(-2);
}

fn main() -> Outcome {
    let bus = Bus::new();
    let chip = sim::An5693k::new(&bus, 1); // The seed of its random power-on state.
    on_i2c("AN5693K", An5693k::new(bus.clone()), &bus)?;
    report(chip.state(), chip.violations())?;

    let bus = Bus::new();
    let chip = sim::An5607nk::new(&bus, 2);
    on_i2c("AN5607NK", An5607nk::new(bus.clone()), &bus)?;
    report(chip.state(), chip.violations())?;

    let bus = Bus::new();
    let chip = sim::M52775fp::new(&bus, 3);
    on_i2c("M52775FP", M52775fp::new(bus.clone()), &bus)?;
    report(chip.state(), chip.violations())?;

    mc44002()?;
    upc1830()
}

/// The first flush loads every register. After that, only what changed is sent.
fn on_i2c<C>(name: &str, mut tv: Driver<C, Bus>, bus: &Bus) -> Outcome
where
    C: Registers + ColourStandard + Contrast + Colour + Tint,
{
    println!("{name}, at I²C address {:#04x}", C::ADDRESS);
    tv.flush()?;
    print_frames("load", bus);
    tv.try_update(select_ntsc)?;
    print_frames("NTSC", bus);
    tv.update(film_mode)?;
    print_frames("film mode", bus);
    Ok(())
}

/// The MC44002 scans only when told to. From then on, its picture registers must be written within
/// 1 ms of field flyback, which is time for three frames.
fn mc44002() -> Outcome {
    let bus = Bus::new();
    let chip = sim::Mc44002::new(&bus, 4);
    let mut tv = Mc44002::new(bus.clone());

    println!("MC44002, at I²C address 0x44");
    tv.flush()?;
    print_frames("load", &bus);
    bus.clock().advance(std::time::Duration::from_secs(2)); // The line oscillator calibrates.
    tv.command(Command::StartDrive)?;
    print_frames("start", &bus);
    chip.next_field(); // Firmware would wait for the field pulse.
    tv.try_update(select_ntsc)?;
    print_frames("NTSC", &bus);
    chip.next_field();
    tv.update(film_mode)?;
    print_frames("film mode", &bus);
    report(chip.state(), chip.violations())
}

/// The µPC1830 has no bus: voltages on its pins control it. This board makes them with 3.3 V PWM
/// and GPIO outputs, and ties two pins to fixed voltages.
fn upc1830() -> Outcome {
    let chip = sim::Upc1830::new(&sim::Clock::new());
    chip.set_millivolts(Pad::Subcolour, 2000);
    chip.set_millivolts(Pad::InputFormat, 5000);
    let pwm = |pad| Pwm::new(chip.pwm(pad, 3300, 3300), 3300);
    let gpio = |pad| Gpio::new(chip.gpio(pad, 3300), 3300);
    let pins = Pins::new(5000)
        .with(Pin::Contrast, pwm(Pad::Contrast))
        .with(Pin::Colour, pwm(Pad::Colour))
        .with(Pin::Tint, pwm(Pad::Tint))
        .with(Pin::Mode, pwm(Pad::Mode))
        .with(Pin::FieldRate, gpio(Pad::FieldRate))
        .with(Pin::Crystal, gpio(Pad::Crystal))
        .with(Pin::Subcolour, Strap::at(2000))
        .with(Pin::InputFormat, Strap::at(5000));
    let mut tv = Upc1830::new(pins);

    let switches = [Pad::FieldRate, Pad::Crystal, Pad::Mode];
    let picture = [Pad::Colour, Pad::Tint, Pad::Contrast];
    println!("µPC1830, on its control pins");
    tv.flush()?;
    print_pins("load", &chip, &[switches, picture].concat());
    tv.try_update(select_ntsc)?;
    print_pins("NTSC", &chip, &switches);
    tv.update(film_mode)?;
    print_pins("film mode", &chip, &picture);
    report(chip.state(), chip.violations())
}

/// Prints each frame as its sub-address and data.
fn print_frames(step: &str, bus: &Bus) {
    let frames = bus.take_log().into_iter();
    let frames = frames.map(|frame| format!("{:02x?}", frame.bytes).replace(',', ""));
    print_step(step, &frames.collect::<Vec<_>>(), 10);
}

fn print_pins(step: &str, chip: &sim::Upc1830, pads: &[Pad]) {
    let level = |&pad| Some(format!("[{pad}: {} mV]", chip.millivolts(pad)?));
    print_step(step, &Vec::from_iter(pads.iter().filter_map(level)), 3);
}

fn print_step(step: &str, items: &[String], per_line: usize) {
    let lines = Vec::from_iter(items.chunks(per_line).map(|line| line.join(" ")));
    match lines.is_empty() {
        true => println!("  {step:10} nothing to send"),
        false => println!("  {step:10} {}", lines.join(&format!("\n{:13}", ""))),
    }
}

fn report(state: impl std::fmt::Display, violations: Vec<sim::Violation>) -> Outcome {
    println!("  {:10} {state}\n", "state");
    violations
        .first()
        .map_or(Ok(()), |&first| Err(first.into()))
}
