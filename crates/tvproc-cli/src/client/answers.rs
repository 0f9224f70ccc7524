//! What a console tells a program. `docs/reference/console.md` describes the lines.

use std::str::FromStr;

use anyhow::{Context, Result, ensure};
use tvproc_core::table::description;
use tvproc_core::{Hazard, Scale};
use tvproc_service::{ErrorCode, Mode};

use super::released;
use crate::wording::quoted;

const PROTOCOL: &str = "1";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Identity {
    /// `model`, or the device's name.
    pub(crate) place: String,
    /// `none` on an adapter that has not been given one.
    pub(crate) chip: String,
    /// Whether the adapter has the chip from a description, and not built in.
    pub(crate) is_described: bool,
    /// The name of the adapter's mode. Other firmware has none, or a word of its own.
    pub(crate) mode: Option<String>,
    /// The adapter's further stored choices, each as a command and its argument.
    pub(super) kept: Vec<(String, String)>,
}

impl Identity {
    pub(super) fn parse(place: &str, lines: &[String]) -> Result<Self> {
        let get = |key| value(lines, key).with_context(|| format!("the answer lacks `{key}`"));
        let protocol = get("protocol")?;
        ensure!(
            protocol == PROTOCOL,
            "the firmware speaks protocol {protocol}, and this tvproc protocol {PROTOCOL}; use a newer tvproc"
        );
        let kept = pairs(lines).filter_map(|(key, it)| Some((key.strip_prefix("keep.")?, it)));
        Ok(Self {
            place: place.into(),
            chip: get("chosen").or(get("chip"))?.into(),
            is_described: value(lines, "described").is_some(),
            mode: value(lines, "mode").map(Into::into),
            kept: kept.map(|(key, it)| (key.into(), it.into())).collect(),
        })
    }

    pub(crate) fn is_in(&self, mode: Mode) -> bool {
        self.known_mode() == Some(mode)
    }

    pub(super) fn known_mode(&self) -> Option<Mode> {
        Mode::from_name(self.mode.as_deref()?)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FieldInfo {
    pub(crate) name: String,
    pub(crate) summary: String,
    pub(crate) scale: Scale,
    pub(crate) default: u16,
    /// Each value's name and code. Empty for a number.
    pub(crate) values: Vec<(String, u16)>,
    /// The kind of hazard, and the hazardous code.
    pub(crate) hazard: Option<(Hazard, u16)>,
    /// Whether only the firmware itself can give it the hazardous code, as with a line drive.
    pub(crate) reserved: bool,
    /// The bits of [`Values::bytes`] that hold it.
    pub(crate) mask: Vec<u8>,
}

impl FieldInfo {
    pub(super) fn parse_all(lines: &[String]) -> Result<Vec<Self>> {
        let mut fields = Vec::new();
        for line in lines {
            Self::parse_row(line, &mut fields).with_context(|| garbled(line))?;
        }
        ensure!(!fields.is_empty(), "the firmware names no fields");
        Ok(fields)
    }

    fn parse_row(line: &str, fields: &mut Vec<Self>) -> Option<()> {
        let (key, rest) = line.split_once(' ').unwrap_or((line, ""));
        match (key, &rest.split(' ').collect::<Vec<_>>()[..]) {
            ("field", [name, max, default, kind, code, remarks @ ..]) => fields.push(Self {
                name: (*name).into(),
                summary: String::new(),
                scale: match max.parse::<u16>().ok()? {
                    max if remarks.contains(&"signed") => Scale::signed(max.count_ones()),
                    max => Scale::unsigned(max),
                },
                default: default.parse().ok()?,
                values: Vec::new(),
                hazard: match *kind {
                    "none" => None,
                    "momentary" => Some((Hazard::Momentary, code.parse().ok()?)),
                    // A kind that we do not know is guarded like the strictest.
                    _ => Some((Hazard::Lasting, code.parse().ok()?)),
                },
                reserved: remarks.contains(&"reserved"),
                mask: Vec::new(),
            }),
            ("mask", [hex, ..]) => fields.last_mut()?.mask = from_hex(hex)?,
            ("value", [code, name, ..]) => {
                let value = ((*name).into(), code.parse().ok()?);
                fields.last_mut()?.values.push(value);
            }
            ("about", _) => fields.last_mut()?.summary = rest.into(),
            ("field" | "value", _) => return None,
            _ => {}
        }
        Some(())
    }
}

/// Codes are in the order of the fields, and `None` where a bridge has not seen the register.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Values {
    pub(crate) bytes: Vec<u8>,
    pub(crate) codes: Vec<Option<u16>>,
    /// On a bridge, what the set's own MCU has sent.
    pub(crate) mcu: Option<Vec<Option<u16>>>,
}

impl Values {
    pub(super) fn parse(lines: &[String]) -> Result<Self> {
        let hex = value(lines, "bytes").context("the answer lacks `bytes`")?;
        let mcu = codes(lines, "mcu")?;
        Ok(Self {
            bytes: from_hex(hex).with_context(|| garbled(hex))?,
            codes: codes(lines, "codes")?,
            mcu: (!mcu.is_empty()).then_some(mcu),
        })
    }
}

fn codes(lines: &[String], key: &str) -> Result<Vec<Option<u16>>> {
    let lists = pairs(lines).filter(|pair| pair.0 == key);
    let words = lists.flat_map(|(_, list)| list.split(' '));
    let code = |word| match word {
        "?" => Ok(None),
        _ => u16::from_str(word).map(Some).with_context(|| garbled(word)),
    };
    words.map(code).collect()
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Status {
    /// The `KEY = VALUE` lines.
    pub(crate) lines: Vec<(String, String)>,
    pub(crate) fault: Option<String>,
}

impl Status {
    /// `cause` is why the command failed, if it did.
    pub(super) fn parse(lines: &[String], cause: Option<&str>) -> Self {
        let state = value(lines, "state").filter(|state| released::is_fault(state));
        let faults = [
            value(lines, "fault").or(state),
            value(lines, "reason"),
            cause,
        ];
        let faults: Vec<_> = faults.into_iter().flatten().collect();
        Self {
            lines: (pairs(lines).map(|(key, it)| (key.into(), it.into()))).collect(),
            fault: (!faults.is_empty()).then(|| faults.join("; ")),
        }
    }
}

/// The text in the answer to `.description`.
pub(super) fn description(lines: &[String]) -> Result<String> {
    let hex: String = (pairs(lines).filter(|it| it.0 == "text").map(|it| it.1)).collect();
    let text = from_hex(&hex).and_then(|bytes| String::from_utf8(bytes).ok());
    (text.filter(|text| description::check(text).is_ok()))
        .context("the answer is garbled: it is not the description of a chip")
}

/// The code in the answer to `.why`, if there is one that we know.
pub(super) fn error_code(lines: &[String]) -> Option<ErrorCode> {
    ErrorCode::from_name(value(lines, "code")?)
}

/// The rules in the answer to `rules`, without their numbers.
pub(super) fn rules(lines: &[String]) -> Result<Vec<String>> {
    let numbered = lines.iter().filter_map(|line| {
        let (number, text) = line.split_once(": ")?;
        Some((number.parse::<usize>().ok()?, text))
    });
    let mut rules = Vec::new();
    for (number, text) in numbered {
        ensure!(number == rules.len() + 1, garbled(text));
        rules.push(text.into());
    }
    Ok(rules)
}

fn pairs(lines: &[String]) -> impl Iterator<Item = (&str, &str)> {
    lines.iter().filter_map(|line| line.split_once(" = "))
}

fn value<'a>(lines: &'a [String], key: &str) -> Option<&'a str> {
    pairs(lines).find(|pair| pair.0 == key).map(|pair| pair.1)
}

fn garbled(text: &str) -> String {
    format!("the answer is garbled at {}", quoted(text.as_bytes()))
}

pub(super) fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

pub(super) fn from_hex(hex: &str) -> Option<Vec<u8>> {
    let digit = |byte: u8| char::from(byte).to_digit(16);
    let byte = |pair: &[u8]| u8::try_from(digit(pair[0])? * 16 + digit(*pair.get(1)?)?).ok();
    hex.as_bytes().chunks(2).map(byte).collect()
}
