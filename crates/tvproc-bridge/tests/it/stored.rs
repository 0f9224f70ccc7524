//! The stored form of rules. Every later release must load `VERSION_1` as it stands here.

use tvproc_bridge::{LoadError, MAX_RULES, Refusal, Rule, Rules, STORED_BYTES, StoreError};
use tvproc_core::Registers;

use crate::rig::{An5607nk, An5693k, M52775fp, Mc44002, Rig};

/// Its check is from Python's `zlib.crc32`.
const VERSION_1: &[u8] = b"TVPR\x01\xb5\x00\
    mc44002\n\
    force input video2 when switch1\n\
    offset vertical_amplitude -3 when not switch4\n\
    limit contrast 0..50 when input_format=yc\n\
    follow drive_red tint\n\
    force line_rate double confirm\n\
    \x2a\x73\x97\x8a";

const RULES: [&str; 5] = [
    "force input video2 when switch1",
    "offset vertical_amplitude -3 when not switch4",
    "limit contrast 0..50 when input_format=yc",
    "follow drive_red tint",
    "force line_rate double confirm",
];

fn rules<C: Registers>(texts: &[&str]) -> Rules<C> {
    let mut rules = Rules::new();
    for text in texts {
        rules.push(Rule::parse(text).unwrap()).unwrap();
    }
    rules
}

fn load(bytes: &[u8]) -> Result<Vec<String>, LoadError> {
    Rules::<Mc44002>::load(bytes).map(|rules| rules.iter().map(Rule::to_string).collect())
}

#[test]
fn version_1_is_written_and_loaded() {
    assert_eq!(rules::<Mc44002>(&RULES).store(&mut [0; 400]), Ok(VERSION_1));
    assert_eq!(load(VERSION_1).unwrap(), RULES);
    assert_eq!(load(&[VERSION_1, &[0xff; 9]].concat()).unwrap(), RULES);
    let mut buffer = [0; 20];
    assert_eq!(
        load(rules::<Mc44002>(&[]).store(&mut buffer).unwrap()),
        Ok(vec![])
    );
}

#[test]
fn every_flipped_bit_and_every_cut_is_found() {
    for at in 0..VERSION_1.len() {
        let error = Err(if at < 4 {
            LoadError::Absent
        } else {
            LoadError::Damaged
        });
        assert_eq!(load(&VERSION_1[..at]), error);
        for bit in 0..8 {
            let mut bytes = VERSION_1.to_vec();
            bytes[at] ^= 1 << bit;
            assert_eq!(load(&bytes), error);
        }
        let mut short = vec![0; at];
        assert_eq!(
            rules::<Mc44002>(&RULES).store(&mut short),
            Err(StoreError::TooLong)
        );
    }
}

#[test]
fn sound_bytes_that_are_not_ours_say_why() {
    assert_eq!(load(&[0xff; 64]), Err(LoadError::Absent));
    assert_eq!(
        Rules::<An5693k>::load(VERSION_1).err(),
        Some(LoadError::OtherChip)
    );
    assert_eq!(
        load(b"TVPR\x02\x00\x00\xbc\x25\xb2\xca"),
        Err(LoadError::Version(2))
    );
    let refused = b"TVPR\x01\x26\x00mc44002\nforce tint 1\nforce contrast 9\n\xd9\x7d\xb2\xf9";
    assert_eq!(load(refused), Err(LoadError::Rule(2)));
}

#[test]
fn a_momentary_hazard_is_stored_only_behind_a_switch() {
    for (hazard, stored) in [
        ("force service_mode on confirm", false),
        ("force service_mode on when not switch1 confirm", false),
        ("force service_mode on when tint=3 confirm", false),
        ("follow service_mode tint confirm", false),
        ("force service_mode on when switch1 confirm", true),
        ("force service_mode off confirm", true),
    ] {
        let error = rules::<An5693k>(&["force tint 1", hazard])
            .store(&mut [0; 200])
            .err();
        assert_eq!(
            error,
            (!stored).then_some(StoreError::Momentary(2)),
            "{hazard}"
        );
    }
}

#[test]
fn the_longest_rules_fit() {
    fn check<C: Registers>() {
        let longest = |length: fn(usize, usize) -> usize| {
            let lengths = C::FIELDS.iter().map(|field| {
                let value = field.values().iter().map(|it| it.0.len()).max();
                length(field.name().len(), value.unwrap_or(3))
            });
            lengths.max().unwrap()
        };
        let limit = longest(|name, value| "limit  ..".len() + name + 2 * value);
        let follow = longest(|name, _| "follow  ".len() + 2 * name);
        let ending = longest(|name, value| " when = confirm".len() + name + value);
        assert!(limit.max(follow) + ending <= 110, "{}", C::NAME);
        assert!(7 + C::NAME.len() + 1 + MAX_RULES * 111 + 4 <= STORED_BYTES);
    }
    check::<An5693k>();
    check::<An5607nk>();
    check::<M52775fp>();
    check::<Mc44002>();
}

#[test]
fn a_stored_rule_that_now_needs_confirming_counts_as_confirmed() {
    let bytes = b"TVPR\x01\x1c\x00mc44002\nforce brightness 63\n\x6a\x3b\x1a\x0a";
    assert_eq!(load(bytes).unwrap(), ["force brightness 63 confirm"]);
    let never_taken = b"TVPR\x01\x1f\x00mc44002\nforce line_rate double\n\x0a\xb7\xd7\x66";
    assert_eq!(load(never_taken), Err(LoadError::Rule(1)));
}

#[test]
fn a_stored_rule_that_is_now_forbidden_is_kept_without_effect() {
    let bytes = b"TVPR\x01\x38\x00m52775fp\nforce horizontal_drive on confirm\nforce tint 1\n\x63\x1e\xda\xcc";
    let rules = Rules::<M52775fp>::load(bytes).unwrap();
    let reasons: Vec<_> = rules.iter().map(Rule::forbidden).collect();
    assert_eq!(
        reasons,
        [Some(Refusal::MustReach("horizontal_drive", 1)), None]
    );
    assert_eq!(rules.store(&mut [0; 100]), Ok(&bytes[..]));

    let mut rig = Rig::<M52775fp>::new(&[]);
    rig.bridge.set_rules(rules).unwrap();
    assert_eq!(rig.send(&[0x13, 0x10]), [[0x13, 0x10]]);
    assert_eq!(rig.send(&[0x07, 0x10]), [[0x07, 0x01]]);
}
