//! Runs a simulated MC44002 chassis under the supervisor: `cargo run --example supervisor`.
//!
//! The set starts on a PAL signal and changes to an NTSC channel. A white flash then makes the
//! supervisor limit the beam current. At last the line output stage fails, and it stops the set.

use tvproc_mc44002::supervisor::{Event, Signal, State, Supervisor, Tick};
use tvproc_mc44002::{Level, Settings, part};
use tvproc_sim::mc44002::Picture;
use tvproc_sim::{self as sim, Bus};

struct SupervisedChassis {
    chassis: sim::Mc44002,
    tv: Supervisor<part::Mc44002, Bus>,
}

impl SupervisedChassis {
    /// Does what firmware would: it calls `poll` once in each field (vertical scan).
    fn run(&mut self, scene: &str, fields: u32) {
        println!("\n{scene}");
        for _ in 0..fields {
            let contrast = self.tv.applied().contrast().get();
            let time = self.chassis.next_field().as_secs_f64();
            for event in self.tv.poll(Tick::Field(0)).events() {
                println!("{time:8.2} s  {}", self.describe(event));
            }
            let lowered = self.tv.applied().contrast().get();
            if lowered < contrast {
                println!("{time:8.2} s  contrast {contrast} → {lowered}");
            }
        }
    }

    fn describe(&self, event: Event) -> String {
        match event {
            Event::State(State::Calibrating) => "chip loaded; line oscillator calibrating".into(),
            Event::State(State::Starting) => "horizontal drive started".into(),
            Event::State(State::Running) => "drive and flyback confirmed".into(),
            Event::State(State::Fault(fault)) => format!("FAULT {fault:?}: cut the supply"),
            Event::Signal(Signal::Acquiring) => "timebases reset to capture a signal".into(),
            Event::Signal(Signal::Locked) => "signal locked; calibration off".into(),
            Event::Standard(Some(standard)) => format!("decoding {standard}"),
            Event::Standard(None) => "colour killed".into(),
            Event::BeamLimiting(true) => "beam current too high".into(),
            Event::BeamLimiting(false) => {
                format!("contrast back at {}", self.tv.applied().contrast())
            }
            other => format!("{other:?}"),
        }
    }
}

fn main() {
    let bus = Bus::new();
    let mut set = SupervisedChassis {
        chassis: sim::Mc44002::new(&bus, 1),
        tv: Supervisor::new(bus.clone(), Settings::DEFAULT),
    };
    set.tv.settings_mut().set_contrast(Level::percent(90));

    set.chassis.set_signal(sim::Standard::Pal.into());
    set.tv.start();
    set.run("Power on, with a PAL signal", 150);

    set.tv.change_channel();
    set.chassis.set_signal(sim::Standard::Ntsc.into());
    set.run("Change to an NTSC channel", 60);

    set.chassis.set_picture(Picture::WHITE);
    set.run("The picture flashes white", 20);
    set.chassis.set_picture(Picture::ORDINARY);
    set.run("The picture is ordinary again", 300);

    set.chassis.set_flyback_failed(true);
    set.run("The line output stage fails", 1);

    println!("\nThe chip ends as: {}", set.chassis.state());
    assert!(!set.chassis.is_driving());
    assert_eq!(bus.violations(), []);
}
