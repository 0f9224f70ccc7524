//! VCDs as simulators write them.

use tvproc_capture::Time;

use crate::support::*;
use crate::wave::*;

fn dump() -> String {
    vcd(&["SCL", "SDA"], &draw(BUS))
}

#[test]
fn vhdl_s_values_are_read() {
    read(dump().replace("\n1", "\nH").replace("\n0", "\nL")).gives(FRAMES);
    read(dump().replace("#0\n", "#0\nUa\nWb\n-c\nbUU-H d\n#1\n")).gives(FRAMES);
    let text = dump().replace("#210\n", "#208\nUb\n#209\n0b\n#210\n");
    read(text).gives(&FRAMES.replace("w2@0x45 0x03 0x4a", "# cut off: w1@0x45 0x03"));
}

#[test]
fn what_says_nothing_about_the_bus_is_passed_over() {
    let others = "$attrbegin misc 03 top.vhd 1 $end\n$scope module $end\n$var real 64 r volts $end\n\
                  $var string 1 s state $end\n$upscope $end\n$comment 0a\n#7 $end\n";
    read(format!(
        "{others}{}",
        dump().replace("#30\n", "#30\nr3.3 r\nsidle s\n")
    ))
    .gives(FRAMES);
    read(dump().replace("$enddefinitions $end", "$date$end $enddefinitions")).gives(FRAMES);
    read(dump().replace('\n', " ")).gives(FRAMES);
    read(dump().replace(' ', "\n")).gives(FRAMES);
}

#[test]
fn times_may_have_decimals() {
    let rewritten = |scale: &str, time: fn(u32) -> String| -> String {
        let line = |line: &str| match line.strip_prefix('#') {
            Some(tick) => format!("#{}\n", time(tick.parse().unwrap())),
            None => format!("{line}\n"),
        };
        dump().replace("1 us", scale).lines().map(line).collect()
    };
    for text in [
        rewritten("1 us", |tick| format!("{tick}.0")),
        rewritten("1 s", |tick| format!("0.{tick:06}")),
        rewritten("10us", |tick| {
            format!("{}.{}0000000000000004", tick / 10, tick % 10)
        }),
        rewritten("0.5 us", |tick| format!("{}", tick * 2)),
    ] {
        read(text)
            .gives(FRAMES)
            .begins_at(Time::Nanoseconds(20_000));
    }
    read(dump().replace("#30\n", "#3o\n")).fails("line 22: expected a time");
    read(dump().replace("1 us", "1 min")).fails("line 1: expected a timescale");
}

/// The bus on the two rightmost bits of a vector, whose leading zeros are left out.
fn vector(declaration: &str) -> String {
    let samples = draw(BUS);
    let rows = changes(&samples).map(|(at, sample)| format!("#{at}\nb{sample:b} !\n"));
    format!("$scope module top $end\n$var wire {declaration} $end\n$enddefinitions $end\n")
        + &rows.collect::<String>()
}

#[test]
fn a_bus_may_lie_inside_a_vector() {
    for (declaration, found) in [
        ("8 ! port [7:0]", "SCL on `port[0]` and SDA on `port[1]`"),
        ("4 ! port[2:5]", "SCL on `port[5]` and SDA on `port[4]`"),
        ("2 ! port", "SCL on `port[0]` and SDA on `port[1]`"),
    ] {
        read(vector(declaration)).gives(FRAMES).notes(found);
    }
    let wide = vector("100 ! port [103:4]");
    read(&wide).fails("`port[3]`");
    read_with(&named(Some("port[4]"), Some("top.port[5]")), &wide).gives(FRAMES);
}
