//! The adapter in `listen` mode.

use tvproc_adapter::mock::MockAdapter;
use tvproc_sim::Bus;

use crate::assert_has;

fn printed(adapter: &mut MockAdapter) -> String {
    String::from_utf8(adapter.console(b"")).unwrap()
}

/// Plays a frame that its target acknowledges, and checks that the adapter leaves SDA alone.
fn play(adapter: &mut MockAdapter, bytes: &[u8]) {
    let bits_of = |&byte: &u8| {
        (0..9)
            .rev()
            .map(move |bit| u16::from(byte) << 1 >> bit & 1 == 1)
    };
    let bits = bytes.iter().flat_map(bits_of);
    let clocks = bits.flat_map(|sda| [(false, sda), (true, sda), (false, sda)]);
    let start = [(true, false), (false, false)];
    let stop = [(false, false), (true, false), (true, true)];
    for (scl, sda) in start.into_iter().chain(clocks).chain(stop) {
        assert_eq!(adapter.mcu_sets_lines(scl, sda), sda);
    }
}

#[test]
fn it_prints_every_devices_frames_and_acknowledges_none() {
    let mut adapter = MockAdapter::new(&Bus::new());
    play(&mut adapter, &[0x8a, 0x03, 0x40]);
    play(&mut adapter, &[0xa1, 0x12]);
    assert!(!adapter.mcu_writes(0x45, &[1]));
    let text = printed(&mut adapter);
    assert_has(&text, "w2@0x45 0x03 0x40 # 0.000");
    assert_has(&text, "r1@0x50 0x12 # ");
    assert_has(&text, "# address refused: w0@0x45 # ");
}

#[test]
fn frames_that_found_no_room_are_counted() {
    let mut adapter = MockAdapter::new(&Bus::new());
    for _ in 0..1200 {
        play(&mut adapter, &[0x8a, 0x03, 0x40]);
    }
    let text = printed(&mut adapter);
    assert_eq!(text.matches("w2@0x45").count(), 1170);
    assert!(text.ends_with("# dropped 30 frames\r\n"));
}
