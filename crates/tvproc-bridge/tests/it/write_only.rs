//! A chip from outside that cannot be read, with a command and a cut-off in neighbouring registers.

use tvproc_bridge::{Bridge, Rule, Transfer};
use tvproc_core::{Code, Registers, Section, SubAddress, register_map};

register_map! {
    /// An invented chip.
    pub struct Settings;
    name = "tda0001";

    registers {
        0x00 = 0x00 {
            /// Black level within its section.
            code: 8,
        }
        0x01 = 0x00 {
            _: 7,
            /// Section of the black level.
            section: 1 as Section,
        }
    }

    cutoffs {
        /// Black level.
        cutoff: Code<455> = [section, code],
    }
}

impl Registers for Settings {
    const ADDRESS: u8 = 0x21;
    const AUTO_INCREMENT: bool = true;
    const COMMANDS: &'static [(SubAddress, &'static str)] = &[(SubAddress(0x40), "degauss")];
}

fn send(bridge: &mut Bridge<Settings>, frame: &[u8]) -> Vec<Vec<u8>> {
    bridge.receive(frame);
    let mut frames = Vec::new();
    while let Some(transfer) = bridge.next(0) {
        let Transfer::Write(frame) = transfer else {
            panic!("the chip cannot be read");
        };
        frames.push(frame.to_vec());
        bridge.finish(Ok(&[]));
    }
    frames
}

#[test]
fn no_read_follows_its_command() {
    assert_eq!(send(&mut Bridge::new(), &[0x40, 0]), [[0x40, 0]]);
}

#[test]
fn a_falling_section_goes_before_a_burst_of_just_the_cutoff() {
    let mut bridge = Bridge::new();
    bridge
        .add(Rule::offset(Settings::CUTOFF_FIELD, 10))
        .unwrap();
    assert_eq!(send(&mut bridge, &[0x00, 250, 0]), [[0x00, 60, 1]]);
    assert_eq!(
        send(&mut bridge, &[0x00, 240, 0]),
        [&[0x01, 0][..], &[0x00, 250, 0]]
    );
}
