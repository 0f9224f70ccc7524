//! Each layout, and the rows that go missing from it.

use crate::support::*;

#[test]
fn every_layout_gives_the_same_frames() {
    for text in LAYOUTS {
        assert_eq!(
            decode(text).prints(FRAMES).stderr,
            "note: frames refused: 2\n"
        );
    }
}

#[test]
fn start_and_stop_rows_may_be_filtered_out() {
    for text in [SIGROK, ANNOTATIONS, PULSEVIEW_TABLE, SALEAE_TABLE] {
        decode(without(text, &["Start", "Stop", "\"start\"", "\"stop\""]))
            .prints(FRAMES)
            .says("no Stop rows");
        decode(without(text, &["Stop", "\"stop\""]))
            .says("no Stop rows")
            .prints(FRAMES);
        decode(without(text, &["Start", "\"start\""])).prints(FRAMES);
    }
}

#[test]
fn ack_rows_may_be_filtered_out() {
    decode(without(SIGROK, &[": ACK"])).prints(FRAMES);
    decode(without(SIGROK, &["ACK"]))
        .prints("w2@0x45 0x03 0x40\nr2@0x44 0xc4 0x2c\nw0@0x5d\nw2@0x45 0x04 0x22\n")
        .says("no ACK or NACK rows");
}

#[test]
fn a_byte_with_no_answer_is_not_taken_as_delivered() {
    decode(without(SIGROK, &["NACK"])).prints(
        "w2@0x45 0x03 0x40\nr2@0x44 0xc4 0x2c\n# cut off: w0@0x5d\n# cut off: w1@0x45 0x04\n",
    );
}

#[test]
fn a_capture_may_start_and_end_in_mid_frame() {
    let start = sigrok("Data write: 11, ACK, Stop");
    let end = sigrok("Start, Address write: 45, ACK, Data write: 05, ACK, Data write: 06");
    let frames = format!("{FRAMES}# cut off: w1@0x45 0x05\n");
    decode(format!("{start}{SIGROK}{end}"))
        .prints(&frames)
        .says("mid-frame: 1")
        .says("cut off: 1");
    decode(&end).prints("# cut off: w1@0x45 0x05\n");
    decode(&frames).prints(&frames);
}

#[test]
fn half_a_last_line_is_not_misread() {
    let start = sigrok("Start, Address write: 45, ACK, Data write: 03, ACK");
    decode(format!("{start}i2c-1: Data write: 4"))
        .prints("# cut off: w1@0x45 0x03\n")
        .says("middle of line 6");
    decode(&SALEAE_TABLE[..SALEAE_TABLE.find("0x40").unwrap() + 3])
        .prints("# cut off: w1@0x45 0x03\n");
    decode(&SALEAE_EXPORT[..SALEAE_EXPORT.find("0x40").unwrap() + 3])
        .prints("# cut off: w1@0x45 0x03\n");
}

#[test]
fn a_repeated_start_begins_a_frame() {
    let rows = "Start, Address write: 50, ACK, Data write: 00, ACK, Start repeat, Address read: 50, ACK, Data read: FF, NACK, Stop";
    decode(sigrok(rows)).prints("w1@0x50 0x00\nr1@0x50 0xff\n");
}

#[test]
fn bytes_sent_to_a_refused_address_stay_refused() {
    let rows = sigrok("Start, Address write: 45, NACK, Data write: 03, NACK, Stop");
    decode(rows).prints("# address refused: w1@0x45 0x03\n");
}

#[test]
fn sample_ranges_bits_and_other_decoders_are_passed_over() {
    let rows: String = SIGROK
        .lines()
        .map(|row| format!("10-88 {row}\n1-2 i2c-1: 1\n"))
        .collect();
    decode(format!("{rows}5-9 eeprom24xx-1: Data byte 00: 12\n")).prints(FRAMES);
    decode(format!(
        "1-9 UART: RX: Start\n{}",
        ANNOTATIONS.replace("/data", "/Data")
    ))
    .prints(FRAMES);
}

#[test]
fn tables_are_put_in_order() {
    for text in [PULSEVIEW_TABLE, SALEAE_TABLE] {
        let mut lines: Vec<_> = text.split_inclusive('\n').collect();
        lines[1..].reverse();
        decode(lines.concat()).prints(FRAMES);
    }
}

#[test]
fn two_buses_captures_or_layouts_are_not_mixed() {
    decode(format!("{SIGROK}{}", SIGROK.replace("i2c-1", "i2c-2"))).fails("`i2c-1` and `i2c-2`");
    for text in [ANNOTATIONS, PULSEVIEW_TABLE, SALEAE_TABLE, SALEAE_EXPORT] {
        decode(text.repeat(2)).fails("own file");
    }
    decode(format!("{SIGROK}{FRAMES}")).fails("another layout");
}

#[test]
fn a_damaged_row_is_named() {
    decode(SIGROK.replace(": 40", ": 4G"))
        .fails("line 7")
        .says("4G");
    decode(SALEAE_EXPORT.replace("0x40", "0x140"))
        .fails("line 3")
        .says("0x140");
    decode(SALEAE_EXPORT.replace("0x40", "")).fails("line 3");
    decode("w3@0x45 0x03 0x40\n").fails("the 3 bytes");
    decode("w1@0x45 010\n").fails("`010`");
}

#[test]
fn frames_may_be_typed_as_for_i2ctransfer() {
    decode("# set-up\nw1@0x50 0 r1 0xFF  # the first byte\n")
        .prints("w1@0x50 0x00\nr1@0x50 0xff\n");
}
