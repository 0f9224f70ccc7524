//! `tvproc console` on the models.

use crate::support::*;

#[test]
fn a_script_runs_on_every_chip() {
    for chip in i2c_chips().map(|it| it.0).into_iter().chain(["upc1830"]) {
        let script = "set contrast 10\r\nstep contrast +2";
        (Bench::new().feed(&format!("console {chip}"), script))
            .prints("contrast = 10\ncontrast = 12\n");
    }
}

#[test]
fn status_and_standards_come_from_the_driver() {
    let script = "standard pal-m\nstatus\nset horizontal_drive on confirm\nget horizontal_drive\n";
    (Bench::new().feed("console mc44002", script))
        .shows("standard = pal-m\nflags = out_of_lock\nerror: ")
        .shows("horizontal_drive = off")
        .says("its own crystal");
}

#[test]
fn save_writes_the_settings_file_without_momentary_hazards() {
    let bench = Bench::new();
    bench
        .feed("console an5693k", "save\n")
        .shows("error: start the console with --save");
    bench.run("apply an5693k --save set.toml").succeeds();
    let before = bench.read("set.toml");
    let script = "set contrast 70\nset service_mode on confirm\nsave\nsave\n";
    (bench.feed("console an5693k --settings set.toml", script))
        .shows("saved\nsaved already\n")
        .says("left with service_mode = on");
    assert_eq!(
        bench.read("set.toml"),
        before.replace("contrast = 64", "contrast = 70")
    );
}
