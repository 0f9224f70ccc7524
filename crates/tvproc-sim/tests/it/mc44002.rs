use std::time::Duration;

use embedded_hal::i2c::I2c;
use tvproc_sim::mc44002::{Identification, Picture};
use tvproc_sim::{Bus, Crystal, FieldRate, Hazard, Mc44002, Signal, Standard};

use crate::{ms, write};

/// 77–88: the test conditions, with PAL, auto countdown, calibration on and H EN = 0.
pub(crate) const LOAD: [u8; 18] = [
    0xD3, 0xA0, 0xC0, 0x20, 0x20, 0x20, 0xE0, 0xE0, 0x08, 0x20, 0x60, 0xA0, 0x20, 0xA0, 0xA0, 0xA0,
    0x20, 0xA0,
];

pub(crate) struct Chassis {
    pub(crate) bus: Bus,
    pub(crate) chip: Mc44002,
}

impl Chassis {
    pub(crate) fn new() -> Self {
        let bus = Bus::new();
        Self {
            chip: Mc44002::new(&bus, 7),
            bus,
        }
    }

    /// Showing PAL, at the start of a field.
    pub(crate) fn running() -> Self {
        let set = Self::new();
        set.chip.set_signal(Signal::Colour(Standard::Pal));
        set.load();
        set.write(0x00, 0x00);
        set.fields(10);
        set
    }

    pub(crate) fn load(&self) {
        for (sub_address, value) in (0x77..).zip(LOAD) {
            self.write(sub_address, value);
        }
    }

    pub(crate) fn write(&self, sub_address: u8, value: u8) {
        write(&self.bus, 0x44, &[sub_address, value]);
    }

    pub(crate) fn status(&self) -> [u8; 2] {
        let mut status = [0; 2];
        self.bus.clone().read(0x44, &mut status).unwrap();
        status
    }

    pub(crate) fn fields(&self, count: usize) -> &Self {
        for _ in 0..count {
            self.chip.next_field();
        }
        self
    }

    fn field_length(&self) -> u128 {
        let start = self.chip.next_field();
        assert_eq!(
            (self.chip.last_flyback(), self.bus.clock().now()),
            (start, start)
        );
        (self.chip.next_flyback() - start).as_micros()
    }
}

#[test]
fn a_healthy_pal_set() {
    let set = Chassis::running();
    assert_eq!(set.status(), [0xC4, 0x2C]);
    assert_eq!(
        set.bus.log().last().unwrap().to_string(),
        "r2@0x44 0xc4 0x2c"
    );
    assert_eq!(
        set.chip.state().to_string(),
        "PAL (in colour), contrast 32, brightness 32, colour 32, tint 32, sharpness 0, \
         intensity 32/32/32, position 32, drive on"
    );
    assert_eq!(set.chip.violations(), []);
}

#[test]
fn scattered_words_and_hazards() {
    let set = Chassis::running();
    for (sub_address, value) in [
        (0x7D, 0x60),
        (0x7E, 0x60),
        (0x7F, 0x48),
        (0x80, 0x60),
        (0x83, 0x41),
    ] {
        set.write(sub_address, value);
    }
    let state = set.chip.state();
    assert_eq!(
        (state.sharpness, state.luma_delay, state.phase_gain_divisor),
        (3, 6, 2)
    );
    for (sub_address, value) in [(0x77, 0xF3), (0x82, 0x02), (0x85, 0xE0)] {
        set.write(sub_address, value);
    }
    let state = set.chip.state();
    assert_eq!(state.intensity, [32, 1, 2]);
    assert_eq!(
        state.hazards,
        [
            Hazard::DoubleLineRate,
            Hazard::DoubleFieldRate,
            Hazard::TestMode
        ]
    );
}

#[test]
fn drive_needs_a_start_and_h_en() {
    let set = Chassis::new();
    let drive = || set.status()[0] & 0xC0;
    set.load();
    set.write(0x86, 0xE0);
    set.write(0x00, 0x00);
    set.write(0x86, 0xA0);
    assert_eq!(drive(), 0x00, "a start with H EN high does nothing");
    set.write(0x00, 0x00);
    assert_eq!(drive(), 0x40);
    set.bus.clock().advance(ms(10));
    assert_eq!(drive(), 0xC0);
    set.chip.set_flyback_failed(true);
    assert_eq!(drive(), 0x40);
    set.write(0x86, 0xE0);
    assert_eq!(drive(), 0x00);
    set.write(0x86, 0xA0);
    assert!(set.chip.is_driving());
    set.chip.power_cycle();
    set.load();
    assert_eq!((drive(), set.chip.violations()), (0x00, vec![]));
}

#[test]
fn fields_follow_the_signal_or_the_forced_count() {
    let set = Chassis::running();
    assert_eq!(set.field_length(), 20_000);
    set.chip.set_signal(Signal::Monochrome(FieldRate::Hz60));
    assert_eq!((set.field_length(), set.status()[0] & 0x08), (16_683, 0x08));
    set.write(0x77, 0xD0);
    assert_eq!((set.field_length(), set.status()[0]), (20_000, 0xC0));
    set.chip.set_signal(Signal::None);
    set.write(0x77, 0xD2);
    assert_eq!((set.field_length(), set.status()[0]), (16_683, 0xE8));
    set.write(0x77, 0xD1);
    assert_eq!((set.field_length(), set.status()[0]), (23_680, 0xE0));
    set.write(0x77, 0xF0);
    assert_eq!(set.field_length(), 10_000);
}

#[test]
fn the_countdown_takes_eight_fields_each_way() {
    let set = Chassis::running();
    set.chip.set_signal(Signal::None);
    assert_eq!(set.fields(7).status()[0], 0xE4);
    assert_eq!(set.fields(1).status()[0], 0xE0);
    set.chip.set_signal(Signal::Colour(Standard::Pal));
    assert_eq!(set.fields(7).status()[0], 0xC0);
    assert_eq!(set.fields(1).status()[0], 0xC4);
    set.write(0x77, 0xD1);
    assert_eq!(set.status()[0], 0xC0);
    set.write(0x86, 0x20);
    assert_eq!(set.status(), [0xE0, 0x20], "no sync source");
}

#[test]
fn one_long_step_equals_many_short_ones() {
    let (long, short) = (Chassis::running(), Chassis::running());
    for set in [&long, &short] {
        set.chip.set_signal(Signal::Colour(Standard::Pal60));
        set.chip.drop_out(ms(2000));
    }
    long.bus.clock().advance(Duration::from_secs(10));
    for _ in 0..1000 {
        short.bus.clock().advance(ms(10));
        short.chip.last_flyback();
    }
    assert_eq!(long.chip.next_flyback(), short.chip.next_flyback());
    assert_eq!([long.status(), short.status()], [[0xCC, 0x2C]; 2]);
}

#[test]
fn identification_follows_signal_crystal_and_secam_ident() {
    use Standard::{Ntsc, Ntsc443, Pal, Pal60, PalM, Secam};
    let cases = [
        (Pal, 0x20, 0x40, [0x00, 0x2C]),
        (Pal, 0xA0, 0x40, [0x00, 0x20]),
        (Pal60, 0x20, 0xC0, [0x08, 0x2C]),
        (Ntsc, 0xA0, 0xC0, [0x08, 0x28]),
        (Ntsc, 0x20, 0xC0, [0x08, 0x20]),
        (Ntsc443, 0x20, 0xC0, [0x08, 0x28]),
        (PalM, 0xA0, 0xC0, [0x08, 0x20]),
        (Secam, 0x20, 0x40, [0x00, 0x2A]),
        (Secam, 0x20, 0xC0, [0x00, 0x28]),
        (Secam, 0xA0, 0x40, [0x00, 0x20]),
    ];
    for (standard, r7a, r79, expected) in cases {
        for r7c in [0x20, 0x60, 0xA0] {
            let set = Chassis::running();
            set.chip.set_signal(standard.into());
            set.write(0x7A, r7a);
            set.write(0x79, r79);
            set.write(0x7C, r7c);
            let [first, second] = set.fields(4).status();
            assert_eq!(
                [first & 0x08, second],
                expected,
                "{standard} {r7a:#x} {r79:#x}"
            );
        }
    }

    let bus = Bus::new();
    let set = Chassis {
        chip: Mc44002::new_mc44007(&bus, 0),
        bus,
    };
    set.chip.set_signal(Secam.into());
    set.load();
    set.write(0x79, 0x40);
    assert_eq!(set.fields(4).status()[1], 0x28);
    set.chip.set_crystals(Crystal::PalM, Crystal::Absent);
    set.chip.set_signal(PalM.into());
    assert_eq!(set.fields(4).status()[1], 0x2C);
}

#[test]
fn every_row_of_table_6_can_be_forced() {
    let set = Chassis::running();
    for row in 0..16_u8 {
        let [under_576_lines, acc, pal, secam] = [8, 4, 2, 1].map(|bit| row & bit != 0);
        set.chip.force_identification(Some(Identification {
            under_576_lines,
            acc,
            pal,
            secam,
        }));
        assert_eq!(set.status(), [0xC4 | row & 8, 0x20 | (row & 7) << 1]);
    }
    set.chip.force_identification(None);
    assert_eq!(set.status(), [0xC4, 0x2C]);
}

#[test]
fn beam_flags_follow_contrast_and_content() {
    let set = Chassis::running();
    let beam = |r85| {
        set.fields(1).write(0x85, r85);
        set.write(0xFF, 0);
        let [first, second] = set.fields(1).status();
        first & 0x12 | second & 0xC1
    };
    set.write(0x86, 0xBF);
    assert_eq!(
        beam(0xBF),
        0x00,
        "ordinary content at full contrast and brightness"
    );
    set.write(0x86, 0xA0);
    set.chip.set_picture(Picture::WHITE);
    let flags = [63, 58, 57, 48, 47, 39, 38].map(|contrast| beam(0x80 | contrast));
    assert_eq!(flags, [0x13, 0x13, 0x12, 0x12, 0x10, 0x10, 0x00]);
    assert_eq!(
        [beam(0x3F), beam(0xBF), beam(0x00)],
        [0x00, 0x13, 0x13],
        "BRI EN"
    );
    set.write(0x81, 0x20);
    assert_eq!(beam(0xBF), 0x00, "luma off");
    set.chip.set_forced_overload(true);
    assert_eq!(beam(0x80), 0x12);
    set.write(0x86, 0xE0);
    assert_eq!(beam(0x80), 0x00, "no drive, no beam");
}

#[test]
fn the_peak_flag_latches() {
    let set = Chassis::running();
    set.write(0x85, 0xBF);
    set.chip.set_picture(Picture {
        average: 10,
        peak: 100,
    });
    set.chip.set_picture(Picture::BLACK);
    assert_eq!(set.fields(3).status(), [0xC4, 0x2D]);
    set.write(0xFF, 0);
    assert_eq!(set.fields(1).status(), [0xC4, 0x2C]);
}

#[test]
fn g2_flags_under_the_conditions_of_appendix_c() {
    let set = Chassis::running();
    let request = |g2| {
        set.chip.set_g2(g2);
        set.status()[1] & 0xC0
    };
    assert_eq!(
        request(61),
        0x00,
        "too high, but hidden at ordinary settings"
    );
    set.fields(1).write(0x85, 0xBF);
    set.write(0x86, 0x80);
    set.chip.set_picture(Picture::BLACK);
    assert_eq!([19, 20, 61, 60].map(request), [0x80, 0x00, 0x40, 0x00]);
    set.chip.set_picture(Picture::WHITE);
    assert_eq!([60, 20].map(request), [0x00, 0x80]);
}
