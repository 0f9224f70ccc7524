//! Tables of samples from other programs than Saleae's and sigrok's, and the units of times.

use tvproc_capture::Time;

use crate::layouts::*;
use crate::support::*;
use crate::wave::*;

/// A row for each sample under `header`. `start` makes its first cells from the sample's number.
fn samples(header: &str, start: fn(usize) -> String) -> String {
    let row =
        |(at, sample): (usize, &u8)| format!("{},{},{}\n", start(at), sample & 1, sample >> 1);
    let rows: String = draw(BUS).iter().enumerate().map(row).collect();
    format!("{header}\n{rows}")
}

fn count(at: usize) -> String {
    at.to_string()
}

#[test]
fn a_column_of_times_has_the_unit_of_its_heading() {
    for text in [
        samples("Time [µs],SCL,SDA", count),
        samples("Time [μs],A,B", count),
        samples("Time (us),SCL,SDA", |at| format!("{at}.0")),
        samples("time_ns,SCL,SDA", |at| format!("{at}000")),
        samples("Time,SCL,SDA\n(ms),,", |at| format!("0.{at:03}")),
        samples("# Sample rate: 4 MHz\nTime,SCL,SDA", |at| {
            format!("0.{at:06}")
        }),
        samples("; Samplerate: 4 MHz\nTime,SCL,SDA", |at| format!("{at}e-6")),
    ] {
        read(text)
            .gives(FRAMES)
            .begins_at(Time::Nanoseconds(20_000));
    }
    let latin_1 = samples("Time [µs],SCL,SDA", count);
    read(latin_1.chars().map(|it| it as u8).collect::<Vec<_>>())
        .begins_at(Time::Nanoseconds(20_000));
}

#[test]
fn a_time_of_no_known_unit_is_not_shown_in_seconds() {
    for header in ["Time,SCL,SDA", "# Sample rate: 4 MHz\nTime [ticks],SCL,SDA"] {
        read(samples(header, count))
            .gives(FRAMES)
            .begins_at(Time::Sample(20));
    }
}

#[test]
fn the_unit_counts_in_a_decoder_s_export_too() {
    let export = "Time [µs],Packet ID,Address,Data,Read/Write,ACK/NAK\n120,1,0x8A,0x03,Write,ACK\n";
    read(export).begins_at(Time::Nanoseconds(120_000));
    for text in [KINGST_FRAMES, DECODED] {
        let first = |text: &str| match &read(text).entries[0] {
            tvproc_capture::Entry::Frame(frame) => frame.time,
            _ => None,
        };
        let Some(Time::Nanoseconds(time)) = first(text) else {
            panic!("no time in {text}");
        };
        let in_ms = first(&text.replace("[s]", "[ms]"));
        assert_eq!(in_ms, Some(Time::Nanoseconds(time / 1000)), "{text}");
    }
}

#[test]
fn a_counter_may_begin_at_0() {
    read(samples("Index,A,B", count)).gives(FRAMES);
    read(samples("", count)).gives(FRAMES);
    read(samples("n,Block,A,B", |at| format!("{at},{}", at / 300))).gives(FRAMES);
}

#[test]
fn a_header_may_have_a_second_row() {
    let header = "Sample in Buffer,TRIGGER,scl,sda\nRadix - UNSIGNED,UNSIGNED,HEX,HEX";
    let reading = read(samples(header, |at| format!("{at},0")));
    assert_eq!(reading.gives(FRAMES).notes, "note: frames refused: 1\n");
}

#[test]
fn spaces_may_separate_the_columns() {
    let text = samples("Time [us],SCL,SDA", count).replace(',', "   ");
    let reading = read(text);
    reading.gives(FRAMES).begins_at(Time::Nanoseconds(20_000));
    assert_eq!(reading.notes, "note: frames refused: 1\n");
    read("w2@0x45 0 1\n").gives("w2@0x45 0x00 0x01\n");
}

#[test]
fn a_level_may_float_or_be_unknown() {
    let text = samples("Time [us],SCL,SDA", count).replace(",1", ",z");
    read(text.replace("\n0,z,z", "\n0,X,x")).gives(FRAMES);
}

#[test]
fn volts_are_refused_with_the_way_out() {
    let text = samples("Time [us],SCL,SDA", count);
    for (low, high) in [(",0.08", ",4.9"), (",0", ",3.3"), (",-2e-2", ",5")] {
        read(text.replace(",0", low).replace(",1", high))
            .fails("volts")
            .fails("0 or 1");
    }
}
