//! `tvproc apply` on the models.

use crate::support::*;

fn apply(arguments: &str) -> Run {
    Bench::new().run(&format!("apply {arguments}"))
}

#[track_caller]
fn register(arguments: &str, sub_address: u8) -> u8 {
    registers(&apply(arguments).succeeds().stdout)[&sub_address]
}

#[test]
fn the_whole_chip_is_loaded() {
    apply("AN5693K contrast=70 Brightness=0x90 trap=bypassed").prints(
        "w16@0x45 0x00 0x40 0x40 0x90 0x46 0xa0 0x80 0x40 0x80 0x80 0x80 0x88 0x01 0x40 0x40 0x03\n",
    );
    for (chip, _, sub_addresses) in i2c_chips() {
        let run = apply(chip);
        assert!(
            registers(&run.succeeds().stdout)
                .into_keys()
                .eq(sub_addresses)
        );
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn the_upc1830_has_pins_and_no_bus() {
    apply("upc1830 --standard ntsc contrast=150 input_format=yc").prints(
        "pin 6 4300 mV\npin 20 2500 mV\npin 21 2000 mV\npin 34 released\npin 37 2000 mV\npin 38 3000 mV\npin 41 4300 mV\npin 42 2500 mV\n",
    );
    apply("upc1830 --bus adapter").fails("no bus, so --bus");
    apply("upc1830 --vcd bus.vcd").fails("no bus, so --vcd");
}

#[test]
fn mistakes_are_explained() {
    apply("an5693k contrst=1").fails("the nearest is `contrast`");
    apply("an5693k color=1").fails("the nearest is `colour`");
    for value in [
        "128",
        "-1",
        "65536",
        "7.5",
        "",
        "99999999999999999999999999999999999999999",
    ] {
        apply(&format!("an5693k contrast={value}")).fails("0..=127");
    }
    apply("an5693k system=ntcs").fails("the nearest is `ntsc`");
    apply("m52775fp input=1").fails("yc, tv, external");
    apply("an5693k contrast").fails("NAME=VALUE");
    apply("an5693k contrast=1 CONTRAST=1").fails("twice");
    apply("an5693k cutoff_red=300 cutoff_red_code=1").fails("contradicts");
    apply("mc44002 luma_delay=step7").fails("Y/C");
}

#[test]
fn the_order_of_arguments_does_not_matter() {
    for (a, b, sub_address, byte) in [
        ("luma_delay=step7", "input_format=yc", 0x7f, 0xc8),
        ("bright_sampling=off", "contrast=1", 0x85, 0x01),
        ("input_filter=off", "input_format=composite", 0x77, 0x53),
        ("input_filter=off", "--standard ntsc", 0x77, 0x43),
    ] {
        assert_eq!(register(&format!("mc44002 {a} {b}"), sub_address), byte);
        assert_eq!(register(&format!("mc44002 {b} {a}"), sub_address), byte);
    }
    apply("mc44002 input_format=yc").says("luma_delay follows, and becomes step6");
}

#[test]
fn a_standard_is_taken_if_some_board_can_decode_it() {
    assert_eq!(register("an5693k --standard NTSC", 0x0e), 0x0c);
    assert_eq!(register("an5693k --standard secam", 0x01), 0xc0);
    assert_eq!(register("an5607nk --standard pal-n", 0x0b), 0x81);
    apply("an5693k --standard secam").says("assumes a SECAM decoder");
    apply("mc44007 --standard pal-m")
        .succeeds()
        .says("assumes its own crystal");
    assert_eq!(apply("mc44002 --standard secam").succeeds().stderr, "");
    apply("mc44007 --standard secam").fails("cannot decode secam");
    apply("m52775fp --standard pal").fails("it takes ntsc");
    apply("an5693k --standard seacm").fails("the nearest is `secam`");
    apply("an5693k --standard pal system=ntsc").says("override part of pal");
}

#[test]
fn an_assignment_can_clear_the_way_for_a_standard() {
    let bench = Bench::new();
    bench
        .run("apply mc44002 field_doubling=on --force --save set.toml")
        .succeeds();
    let ntsc = "apply mc44002 --settings set.toml --standard ntsc";
    bench.run(ntsc).fails("field_doubling");
    bench
        .run(&format!("{ntsc} field_doubling=off"))
        .shows("0x77 0xc3");
}

#[test]
fn hazards_need_force_from_a_file_too() {
    let bench = Bench::new();
    bench.run("apply an5693k service_mode=on").fails("--force");
    bench
        .run("apply an5693k service_mode=on --force --save set.toml")
        .shows(" 0xc0 ")
        .says("hazardous");
    bench
        .run("apply an5693k --settings set.toml")
        .fails("service_mode = on");
    bench
        .run("console an5693k --settings set.toml")
        .fails("--force");
    bench
        .run("apply an5693k --settings set.toml service_mode=off")
        .succeeds();
}

#[test]
fn the_horizontal_drive_is_never_started() {
    let bench = Bench::new();
    bench
        .run("apply mc44002 horizontal_drive=on --force")
        .fails("start command");
    let stopped = bench.run("apply mc44002").stdout;
    assert!(stopped.starts_with("w2@0x44 0x86 0xe0\n"));
    let running = format!("{stopped}w2@0x44 0x86 0xa0\nw2@0x44 0x00 0x00\n");
    bench
        .feed("decode - --save set.toml", &running)
        .shows("horizontal_drive off → on");
    for force in ["", " --force"] {
        (bench.run(&format!("apply mc44002 --settings set.toml{force}")))
            .prints(&stopped)
            .says("horizontal_drive is on in the settings, and is loaded as off");
    }
    bench
        .run("export set.toml")
        .shows("0xe0, // sub-address 0x86")
        .says("loaded as off");
}

#[test]
fn an_error_writes_no_file() {
    let bench = Bench::new();
    bench
        .run("apply an5693k contrast=200 --save a.toml --vcd a.vcd")
        .fails("range");
    bench
        .run("apply an5693k --save nowhere/a.toml --vcd a.vcd")
        .fails("nowhere/a.toml");
    bench
        .run("apply an5693k --save a.toml --vcd .")
        .fails("not a regular file");
    bench
        .run("apply an5693k --save a.toml --vcd ./a.toml")
        .fails("also the settings file");
    assert_eq!(bench.file_count(), 0);
}
