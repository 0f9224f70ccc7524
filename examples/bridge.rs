//! Mods a simulated set that keeps its own MCU: `cargo run --example bridge`.
//!
//! A bridge sits between the MCU and an M52775FP. Its rules move the picture, limit the contrast,
//! add an S-Video switch and correct the white balance. The chip powers up after the MCU has
//! loaded it, so the bridge must load it again.

use std::error::Error;
use std::time::Duration;

use tvproc_bridge::{Bridge, Condition, Rule, SwitchInput};
use tvproc_m52775fp::{Chip, Code, Input, M52775fp, Settings};
use tvproc_sim::{self as sim, Bus, Outcome};

struct ModdedTelevision {
    /// The set's MCU, played by our driver.
    mcu: M52775fp<Bus>,
    /// From the MCU to the bridge.
    bus_a: Bus,
    bridge: Bridge<Settings>,
    /// From the bridge to the chip.
    bus_b: Bus,
    chip: sim::M52775fp,
}

impl ModdedTelevision {
    /// What the bridge's firmware does, for 20 ms.
    fn run(&mut self, scene: &str) {
        let from_mcu = self.bus_a.take_log();
        for frame in &from_mcu {
            self.bridge.receive(&frame.bytes);
        }
        let clock = self.bus_b.clock().clone();
        for _ in 0..200 {
            // After an error the bridge tries again by itself.
            let _ = self
                .bridge
                .poll(&mut self.bus_b, clock.now().as_micros() as u32);
            clock.advance(Duration::from_micros(100));
        }

        let mut to_chip = self.bus_b.take_log();
        to_chip.retain(|frame| frame.outcome == Outcome::Acknowledged);
        println!("\n{scene}");
        println!("  the MCU sent  {}", describe(&from_mcu));
        println!("  the chip got  {}", describe(&to_chip));
    }

    fn show_differences(&self) {
        for field in Settings::FIELDS {
            let mcu = self.bridge.mcu().get(field);
            let chip = self.bridge.chip().get(field);
            if let Some((mcu, chip)) = mcu.zip(chip).filter(|(mcu, chip)| mcu != chip) {
                println!(
                    "  {}: the MCU believes {mcu}, the chip has {chip}",
                    field.name()
                );
            }
        }
    }
}

fn describe(frames: &[sim::Frame]) -> String {
    match frames {
        [] => "nothing".into(),
        [frame] => frame.to_string(),
        _ => format!("{} frames", frames.len()),
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let (bus_a, bus_b) = (Bus::new(), Bus::new());
    // This model only acknowledges the MCU, as the bridge's I²C target would.
    let _target = sim::M52775fp::new(&bus_a, 1);
    let mut set = ModdedTelevision {
        mcu: M52775fp::new(bus_a.clone()),
        bus_a,
        bridge: Bridge::new(),
        chip: sim::M52775fp::new(&bus_b, 2),
        bus_b,
    };

    let s_video = Condition::closed(SwitchInput::One);
    println!("The rules");
    for rule in [
        Rule::offset(Settings::HORIZONTAL_POSITION_FIELD, -2),
        Rule::force(Settings::INPUT_FIELD, Input::Yc).when(s_video),
        Rule::parse("limit contrast 0..90")?,
    ] {
        set.bridge.add(rule)?;
        println!("  {rule}");
    }

    set.chip.power_off();
    set.mcu.update(|s| s.set_input(Input::Tv))?;
    set.run("The MCU loads the chip, once, before the chip has power");
    set.chip.power_on();
    set.run("The chip powers up");
    set.show_differences();

    set.mcu.update(|s| s.set_contrast(Code::of::<120>()))?;
    set.run("The viewer turns the contrast up to 120");
    set.show_differences();

    set.bridge.set_switch(SwitchInput::One, true);
    set.run("The S-Video switch is closed");
    set.bridge.add(Rule::parse("offset drive_blue -5")?)?;
    set.run("A new rule, `offset drive_blue -5`, warms the white");
    set.bridge.remove(3)?;
    set.run("That rule is removed");

    let hazard = set.bridge.add(Rule::parse("force service_mode on")?);
    println!("\n`force service_mode on`\n  {}", hazard.unwrap_err());

    println!("\nThe chip ends as: {}", set.chip.state());
    assert_eq!(set.chip.state().contrast, 90);
    assert_eq!(set.bus_b.violations(), []);
    Ok(())
}
