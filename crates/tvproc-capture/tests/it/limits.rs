//! Small files that could ask for much memory.

use crate::support::*;
use crate::wave::*;

fn dump() -> String {
    vcd(&["SCL", "SDA"], &draw(BUS))
}

#[test]
fn scopes_may_nest_deeply_but_names_have_a_limit() {
    let scope = "$scope module one_of_many $end\n";
    read(scope.repeat(20_000) + &dump()).gives(FRAMES);
    read(format!("{scope}$var wire 1 ! x $end\n").repeat(20_000)).fails("limit of 64 MiB");
}

#[test]
fn signals_have_a_limit() {
    read("$var real 1 ! $end\n".repeat(500_001)).fails("limit of 500000 signals");
}

#[test]
fn a_comment_may_be_long_but_a_declaration_may_not() {
    let words = "some words\n".repeat(10_000);
    read(format!("$comment\n{words}$end\n{}", dump())).gives(FRAMES);
    read(format!("$date today $end\n$var\n{words}$end\n")).fails("limit of 65536 bytes");
}

#[test]
fn a_table_s_header_has_a_limit() {
    read("0,1,2\n".repeat(20_000)).fails("limit of 65536 leading bytes");
}

#[test]
fn a_call_has_the_limit_of_i2ctransfer() {
    let call = |messages| format!("i2ctransfer -y 1{}\n", " w2@0x5d 0=".repeat(messages));
    read(call(42)).gives(&"w2@0x5d 0x00 0x00\n".repeat(42));
    read(call(43)).fails("line 1: this call has more than i2ctransfer's limit of 42");
}
