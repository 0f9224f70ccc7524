//! `selftest`. The adapter's own tests cover each fault that it finds.

use crate::adapter::Adapter;
use crate::released::replay;
use crate::support::Bench;

macro_rules! adapter_that_reports {
    ($report:literal) => {
        concat!(
            "> .hello\nprotocol = 1\nchip = an5693k\n@ ok\n> selftest\n",
            $report
        )
    };
}

#[test]
fn the_report_is_printed_and_a_failure_has_status_1() {
    let bench = Bench::new();
    let cable = replay(&bench, adapter_that_reports!("selftest = passed\n@ ok"));
    (bench.run("selftest --port port"))
        .shows("tool = tvproc ")
        .shows("\nselftest = passed\n");
    drop(cable);

    let failure = adapter_that_reports!("error: SDA is open\n@ failed\n> .why\ncode = other\n@ ok");
    let _cable = replay(&bench, failure);
    let run = bench.run("selftest --port port");
    assert_eq!(run.says("the self-test failed: SDA is open").code, Some(1));
}

#[test]
fn the_adapter_passes_once_its_two_sides_are_joined() {
    let bench = Bench::new();
    let adapter = Adapter::new(&bench, tvproc_sim::An5693k::new, &[]);
    let run = bench.run("selftest --port port");
    assert_eq!(run.says("the self-test failed: ").code, Some(1));
    adapter.mock().join_sides();
    (bench.run("selftest --port port")).shows("\nselftest = passed\n");
}

#[test]
fn other_firmware_has_none() {
    let (bench, _device) = super::firmware::rig();
    bench
        .run("selftest --port port")
        .fails("port has no self-test");
}
