//! The rules that are not taken.

use tvproc_bridge::{Bridge, Refusal, Rule, Rules};
use tvproc_core::{Chip, Registers};

use crate::rig::{An5607nk, An5693k, M52775fp, Mc44002, Rig};

fn add<C: Registers>(text: &str) -> Result<(), Refusal> {
    let mut bridge = Bridge::<C>::new();
    let result = bridge.add(Rule::parse(text).unwrap());
    assert_eq!(bridge.rules().len(), usize::from(result.is_ok()));
    result
}

#[test]
fn every_hazardous_field_needs_confirming_whatever_the_value() {
    fn check<C: Registers>() {
        let hazards = C::FIELDS.iter().filter(|field| field.hazard().is_some());
        for field in hazards.filter(|field| field.raw().guard().is_none()) {
            for action in ["force {} 0", "force {} 1", "offset {} +1", "limit {} 0..0"] {
                let text = action.replace("{}", field.name());
                assert_eq!(add::<C>(&text), Err(Refusal::Unconfirmed(field.name())));
                assert_eq!(add::<C>(&format!("{text} confirm")), Ok(()));
            }
        }
    }
    check::<An5693k>();
    check::<An5607nk>();
    check::<M52775fp>();
    check::<Mc44002>();
    let refusal = Refusal::Unconfirmed("service_mode");
    assert_eq!(add::<An5693k>("follow service_mode tint"), Err(refusal));
}

#[test]
fn a_crystal_and_what_could_make_120_hz_need_confirming() {
    fn check<C: Registers>() {
        for (text, field) in [
            ("force crystal mhz14_3", "crystal"),
            ("force crystal mhz17_7 when switch1", "crystal"),
            ("force colour_source ntsc", "colour_source"),
            ("force blanking_lines lines525", "blanking_lines"),
            ("follow blanking_lines aspect", "blanking_lines"),
            ("force vertical_mode force525", "vertical_mode"),
            ("offset vertical_mode -2", "vertical_mode"),
        ] {
            assert_eq!(add::<C>(text), Err(Refusal::Unconfirmed(field)), "{text}");
            let mut rules = Rules::<C>::new();
            let confirmed = Rule::parse(&format!("{text} confirm")).unwrap();
            rules.push(confirmed).unwrap();
            let loaded = Rules::<C>::load(rules.store(&mut [0; 100]).unwrap());
            assert_eq!(loaded.unwrap()[0].to_string(), format!("{text} confirm"));
        }
        for text in [
            "force colour_source external",
            "force blanking_lines lines625",
            "force vertical_mode injection_lock",
        ] {
            assert_eq!(add::<C>(text), Ok(()), "{text}");
        }
    }
    check::<Mc44002>();
    check::<tvproc_mc44002::Mc44007Settings>();
}

#[test]
fn a_crystal_is_not_parted_from_its_divider_while_a_register_is_unseen() {
    let mut rig = Rig::<Mc44002>::new(&["force crystal mhz14_3 confirm"]);
    assert_eq!(rig.send(&[0x84, 0x20]), [[0x84, 0x20]]);
    assert_eq!(rig.send(&[0x7a, 0x20]), [[0x7a, 0xa0], [0x84, 0x60]]);
}

fn protection_stays_the_mcus<C: Registers>() {
    for ending in ["", "confirm", "when switch1", "when contrast=0 confirm"] {
        let add = |text| add::<C>(&format!("{text} {ending}"));
        for (text, field) in [
            ("force horizontal_drive on", "horizontal_drive"),
            ("force horizontal_drive off", "horizontal_drive"),
            ("force calibration enabled", "calibration"),
            ("follow calibration tint", "calibration"),
        ] {
            assert_eq!(add(text), Err(Refusal::Locked(field)), "{text}");
        }
        for text in [
            "force contrast 1",
            "offset contrast +1",
            "limit contrast 1..63",
            "follow contrast brightness",
        ] {
            assert_eq!(add(text), Err(Refusal::MustReach("contrast", 0)), "{text}");
        }
        // Without bright sampling, a lower contrast does nothing.
        for text in [
            "force bright_sampling off",
            "offset bright_sampling -1",
            "limit bright_sampling off..off",
            "follow bright_sampling aspect",
        ] {
            assert_eq!(
                add(text),
                Err(Refusal::MustReach("bright_sampling", 1)),
                "{text}"
            );
        }
        for text in [
            "force contrast 0",
            "offset contrast -9",
            "limit contrast 0..40",
            "follow brightness contrast",
            "force bright_sampling on",
        ] {
            assert_eq!(add(text), Ok(()), "{text}");
        }
    }
}

#[test]
fn the_mc44002_and_mc44007_keep_their_protection() {
    protection_stays_the_mcus::<Mc44002>();
    protection_stays_the_mcus::<tvproc_mc44002::Mc44007Settings>();
    assert_eq!(add::<An5693k>("force contrast 100"), Ok(()));
}

#[test]
fn no_other_field_reaches_the_guarded_bits() {
    for field in Mc44002::FIELDS {
        for code in 0..=field.max() {
            let mut rig = Rig::<Mc44002>::loaded(&[]);
            let text = format!("force {} {code} confirm", field.name());
            if Rule::parse(&text).is_ok_and(|rule| rig.bridge.add(rule).is_ok()) {
                rig.send(&[0x85, 0x80]);
                let bits = |at, mask| rig.chip.register(at).unwrap() & mask;
                let guarded = (bits(0x85, 0xbf), bits(0x86, 0x40), bits(0x78, 0x40));
                assert_eq!(guarded, (0x80, 0x40, 0x00), "{text}");
            }
        }
    }
}

#[test]
fn the_line_rate_never_changes_under_a_running_drive() {
    for text in [
        "force line_rate double when switch1 confirm",
        "force line_rate double when input=video1 confirm",
        "follow line_rate aspect confirm",
    ] {
        assert_eq!(add::<Mc44002>(text), Err(Refusal::Unsteady("line_rate")));
    }
    let double = Rule::parse("force line_rate double confirm").unwrap();
    let harmless = Rule::parse("force tint 3").unwrap();
    let mut rig = Rig::<Mc44002>::loaded(&["force field_doubling on confirm", "force tint 1"]);
    rig.send(&[0x86, 0xa0]);
    rig.send(&[0x00, 0x00]);
    let refused = Err(Refusal::Driving);
    assert_eq!(rig.bridge.add(double), refused);
    assert_eq!(rig.bridge.replace(0, harmless), refused);
    assert_eq!(rig.bridge.replace(1, double), refused);
    assert_eq!(rig.bridge.remove(0), refused);
    assert_eq!(rig.bridge.set_rules(Rules::new()), refused);
    let mut more = rig.bridge.rules().clone();
    more.push(harmless).unwrap();
    assert_eq!(rig.bridge.set_rules(more), Ok(()));

    rig.bridge.receive(&[0x86, 0xe0]);
    assert_eq!(rig.bridge.add(double), refused, "the stop has not arrived");
    rig.wait(10);
    assert_eq!(rig.bridge.add(double), Ok(()));
}

#[test]
fn senseless_rules_are_refused() {
    // One more would part the crystal from its divider.
    assert_eq!(
        add::<Mc44002>("offset crystal +1"),
        Err(Refusal::OnlyForce("crystal"))
    );
    assert_eq!(
        add::<Mc44002>("follow crystal tint"),
        Err(Refusal::OnlyForce("crystal"))
    );
    assert_eq!(add::<Mc44002>("offset luma_delay +1"), Ok(()));
    assert_eq!(
        add::<Mc44002>("limit tint 9..8"),
        Err(Refusal::Backwards("tint"))
    );
    assert_eq!(
        add::<Mc44002>("follow tint tint"),
        Err(Refusal::FollowsItself("tint"))
    );
}

#[test]
fn there_is_room_for_32() {
    let mut rig = Rig::<An5693k>::new(&["offset tint +1"; 32]);
    let rule = rig.bridge.rules()[0];
    assert_eq!(rig.bridge.add(rule), Err(Refusal::Full));
    assert_eq!(rig.bridge.remove(32), Err(Refusal::NoSuchRule));
    assert_eq!(rig.bridge.replace(32, rule), Err(Refusal::NoSuchRule));
    assert_eq!(rig.send(&[0x01, 0]), [[0x01, 32]]);
}

#[test]
fn what_could_undo_the_beam_limiting_needs_confirming() {
    for text in [
        "force brightness 63",
        "force brightness 1 when switch1",
        "limit brightness 1..63",
        "offset brightness +32",
        "offset brightness +1 when contrast=0",
        "follow brightness tint",
        "follow brightness contrast when brightness=0",
        "force drive_red 63 when contrast=0",
        "offset drive_green +1 when brightness=0",
        "follow drive_blue tint when contrast=0",
    ] {
        let field = Mc44002::field(text.split(' ').nth(1).unwrap()).unwrap();
        assert_eq!(
            add::<Mc44002>(text),
            Err(Refusal::Unconfirmed(field.name())),
            "{text}"
        );
        let confirmed = format!("{text} confirm");
        assert_eq!(add::<Mc44002>(&confirmed), Ok(()));
        assert_eq!(
            Rule::<Mc44002>::parse(&confirmed).unwrap().to_string(),
            confirmed
        );
    }
    for text in [
        "offset brightness +31",
        "offset brightness -63 when contrast=63",
        "limit brightness 0..40",
        "force brightness 0",
        "offset drive_red +20",
        "offset drive_red +4 when input=video2",
        "offset drive_red -4 when contrast=0",
        "force drive_red 40",
        "force aspect wide when contrast=0",
    ] {
        assert_eq!(add::<Mc44002>(text), Ok(()), "{text}");
    }
}

#[test]
fn no_rule_keeps_the_m52775fps_stop_from_the_chip() {
    for text in [
        "force horizontal_drive on confirm",
        "offset horizontal_drive -1 confirm",
        "limit horizontal_drive on..on when switch1 confirm",
        "follow horizontal_drive tint confirm",
    ] {
        let refusal = Refusal::MustReach("horizontal_drive", 1);
        assert_eq!(add::<M52775fp>(text), Err(refusal), "{text}");
    }
    let stop = "force horizontal_drive off";
    assert_eq!(
        add::<M52775fp>(stop),
        Err(Refusal::Unconfirmed("horizontal_drive"))
    );
    assert_eq!(add::<M52775fp>(&format!("{stop} confirm")), Ok(()));
    assert_eq!(Rule::<M52775fp>::parse(stop).unwrap().forbidden(), None);
}
