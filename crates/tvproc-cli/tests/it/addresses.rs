//! 7-bit and 8-bit addresses.

use crate::support::*;

fn write_to(address: &str) -> String {
    sigrok(&format!("Start, Address write: {address}, ACK, Stop"))
}

#[test]
fn an_address_above_0x7f_shows_8_bits() {
    for text in [SIGROK, ANNOTATIONS, PULSEVIEW_TABLE] {
        decode(
            text.replace(": 45", ": 8A")
                .replace(": 44", ": 89")
                .replace(": 5D", ": BA"),
        )
        .prints(FRAMES);
    }
    for text in [SALEAE_EXPORT, SALEAE_TABLE] {
        decode(
            text.replace("0x45", "0x8A")
                .replace("0x44", "0x89")
                .replace("0x5D", "0xBA"),
        )
        .prints(FRAMES);
    }
}

#[test]
fn parity_or_an_expected_address_shows_7_bits() {
    assert_eq!(decode(write_to("51")).prints("w0@0x51\n").stderr, "");
    assert_eq!(decode(write_to("44")).prints("w0@0x44\n").stderr, "");
}

#[test]
fn a_layouts_default_is_taken_aloud() {
    decode(write_to("50"))
        .prints("w0@0x50\n")
        .says("--address-bits 8");
}

#[test]
fn doubt_asks_for_the_option() {
    let export = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.1,0,0x4E,0x08,Write,ACK\n";
    decode(export).fails("--address-bits");
    decode_with(&["--address-bits", "7"], export).prints("w1@0x4e 0x08\n");
    decode_with(&["--address-bits", "8"], export).prints("w1@0x27 0x08\n");
    decode(write_to("50") + &sigrok("Start, Address read: 51, ACK, Stop")).fails("--address-bits");
}

#[test]
fn contradictions_are_refused() {
    decode(write_to("8A") + &write_to("45")).fails("no one width");
    decode_with(&["--address-bits", "7"], write_to("8A")).fails("0x8a");
    decode_with(&["--address-bits", "8"], write_to("45")).fails("0x45");
}
