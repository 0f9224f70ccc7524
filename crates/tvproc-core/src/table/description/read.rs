//! Reading and checking the lines of a description.

use super::{Cause, MAX_FIELDS, MAX_PARTS, Mistake, register_name, whole};
use crate::table::MAX_REGISTERS;
use crate::{Scale, Span, SubAddress, parse_code};

/// The most bits in a field.
const MAX_WIDTH: usize = 16;

/// The first five lines.
pub(super) struct Header<'a> {
    pub(super) name: &'a str,
    pub(super) address: u8,
    pub(super) registers: RegisterList,
    pub(super) auto_increment: bool,
    pub(super) status_bytes: usize,
}

/// For each of the 256 sub-addresses, whether the chip has a register there.
pub(super) struct RegisterList([bool; 256]);

impl RegisterList {
    pub(super) fn iter(&self) -> impl Iterator<Item = SubAddress> {
        let all = (0..=u8::MAX).zip(&self.0);
        all.filter(|it| *it.1).map(|it| SubAddress(it.0))
    }
}

/// A `field` line, with the `about` line after it.
pub(super) struct NamedField<'a> {
    pub(super) name: &'a str,
    pub(super) about: &'a str,
    is_signed: bool,
    parts: [Span; MAX_WIDTH],
    count: usize,
}

impl NamedField<'_> {
    pub(super) fn spans(&self) -> &[Span] {
        self.parts.get(..self.count).unwrap_or(&[])
    }

    fn width(&self) -> u32 {
        self.spans().iter().map(|it| u32::from(it.width)).sum()
    }

    pub(super) fn scale(&self) -> Scale {
        let signed = Scale::signed(self.width());
        if self.is_signed {
            signed
        } else {
            Scale::unsigned(signed.max())
        }
    }
}

type Checked<'a, T> = Result<T, Cause<'a>>;

/// Reads all of `text`, and gives each named field to `take`.
pub(super) fn description<'a>(
    text: &'a str,
    mut take: impl FnMut(NamedField<'a>),
) -> Result<Header<'a>, Mistake<'a>> {
    let mut lines = Lines {
        rest: text,
        number: 0,
    };
    let header = Header {
        name: lines.read("chip", chip_name)?,
        address: lines.read("address", address)?,
        registers: lines.read("registers", registers)?,
        auto_increment: lines.read("auto_increment", truth)?,
        status_bytes: lines.read("status_bytes", status_bytes)?,
    };
    let mut used = Used {
        bits: [0; MAX_REGISTERS],
        names: [""; MAX_FIELDS],
        fields: 0,
        parts: 0,
    };
    while !lines.rest.trim().is_empty() {
        let mut field = lines.read("field", |text| used.claim(field(text, &header.registers)?))?;
        if first_word(lines.rest).0 == "about" {
            field.about = lines.read("about", about)?;
        }
        take(field);
    }
    Ok(header)
}

struct Lines<'a> {
    rest: &'a str,
    /// The number of the last line that was read.
    number: usize,
}

impl<'a> Lines<'a> {
    /// Reads the next line, which must begin with `key`. `value` reads the rest of it.
    fn read<T>(
        &mut self,
        key: &'static str,
        value: impl FnOnce(&'a str) -> Checked<'a, T>,
    ) -> Result<T, Mistake<'a>> {
        let (line, rest) = self.rest.split_once('\n').unwrap_or((self.rest, ""));
        self.rest = rest;
        self.number += 1;
        let read = match first_word(line) {
            (word, text) if word == key => value(text),
            (word, _) => Err(unexpected(key, word)),
        };
        read.map_err(|cause| Mistake {
            line: self.number,
            cause,
        })
    }
}

/// What the fields so far have taken.
struct Used<'a> {
    bits: [u8; MAX_REGISTERS],
    names: [&'a str; MAX_FIELDS],
    fields: usize,
    parts: usize,
}

impl<'a> Used<'a> {
    fn claim(&mut self, field: NamedField<'a>) -> Checked<'a, NamedField<'a>> {
        if self.names.contains(&field.name) {
            return Err(Cause::NameInUse(field.name));
        }
        let slot = self.names.get_mut(self.fields);
        *slot.ok_or(Cause::Limit("a chip has 96 named fields at most"))? = field.name;
        self.fields += 1;
        self.parts += field.count;
        if self.parts > MAX_PARTS {
            return Err(Cause::Limit("the fields have 256 parts at most"));
        }
        for span in field.spans() {
            let register = span.sub_address;
            let bits = self.bits.get_mut(usize::from(span.index));
            let bits = bits.ok_or(Cause::NoSuchRegister(register))?;
            if let Some(bit) = (*bits & span.mask()).checked_ilog2() {
                let bit = bit as u8;
                return Err(Cause::Overlap { register, bit });
            }
            *bits |= span.mask();
        }
        Ok(field)
    }
}

fn unexpected<'a>(expected: &'static str, found: &'a str) -> Cause<'a> {
    Cause::Unexpected { expected, found }
}

/// The first word of `text`, and the rest without the spaces round it.
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (word, rest.trim_start())
}

/// A number up to `max`. A percentage makes no sense here.
fn number(text: &str, max: u8) -> Option<u8> {
    let code = parse_code(text, max.into()).filter(|_| !text.ends_with('%'))?;
    u8::try_from(code).ok()
}

fn is_name(text: &str, longest: usize) -> bool {
    let is_letter = |letter| matches!(letter, b'a'..=b'z' | b'0'..=b'9' | b'_');
    (1..=longest).contains(&text.len()) && text.bytes().all(is_letter)
}

fn chip_name(text: &str) -> Checked<'_, &str> {
    if !is_name(text, 16) {
        return Err(unexpected("a name of up to 16 letters, digits and _", text));
    }
    Ok(text)
}

/// I²C reserves the addresses below 0x08 and above 0x77.
fn address(text: &str) -> Checked<'_, u8> {
    match number(text, u8::MAX) {
        Some(address @ 0x08..=0x77) => Ok(address),
        Some(address @ 0x78..=0xef) => Err(Cause::EightBitAddress(address)),
        _ => Err(unexpected("a 7-bit address, from 0x08 to 0x77", text)),
    }
}

fn registers(text: &str) -> Checked<'_, RegisterList> {
    let expected = "sub-addresses, such as 0x00..0x12 0x20";
    let mut list = RegisterList([false; 256]);
    for word in text.split_whitespace() {
        let (low, high) = word.split_once("..").unwrap_or((word, word));
        match (number(low, u8::MAX), number(high, u8::MAX)) {
            (Some(low), Some(high)) if low <= high => {
                (low..=high).for_each(|at| list.0[usize::from(at)] = true);
            }
            _ => return Err(unexpected(expected, word)),
        }
    }
    let count = list.iter().count();
    match count {
        0 => Err(unexpected(expected, text)),
        1..=MAX_REGISTERS => Ok(list),
        _ => Err(Cause::Limit("a chip has 64 registers at most")),
    }
}

fn truth(text: &str) -> Checked<'_, bool> {
    text.parse().or(Err(unexpected("true or false", text)))
}

fn status_bytes(text: &str) -> Checked<'_, usize> {
    let count = number(text, 4).ok_or(unexpected("0 to 4 status bytes", text))?;
    Ok(count.into())
}

fn about(text: &str) -> Checked<'_, &str> {
    if text.len() > 100 || !text.bytes().all(|letter| matches!(letter, b' '..=b'~')) {
        return Err(Cause::Limit("`about` has 100 ASCII characters at most"));
    }
    Ok(text)
}

fn field<'a>(text: &'a str, registers: &RegisterList) -> Checked<'a, NamedField<'a>> {
    let (name, rest) = first_word(text);
    let (is_signed, parts) = match first_word(rest) {
        ("signed", parts) => (true, parts),
        _ => (false, rest),
    };
    let mut field = NamedField {
        name: field_name(name, registers)?,
        about: "",
        is_signed,
        parts: [whole(0, SubAddress(0)); MAX_WIDTH],
        count: 0,
    };
    let too_wide = Cause::Limit("a field has 16 bits at most");
    for word in parts.split_whitespace() {
        *field.parts.get_mut(field.count).ok_or(too_wide)? = span(word, registers)?;
        field.count += 1;
    }
    match field.width() as usize {
        0 => Err(unexpected(BITS, parts)),
        1..=MAX_WIDTH => Ok(field),
        _ => Err(too_wide),
    }
}

fn field_name<'a>(name: &'a str, registers: &RegisterList) -> Checked<'a, &'a str> {
    if !is_name(name, 32) || !name.starts_with(|first: char| first.is_ascii_lowercase()) {
        let expected = "a name of up to 32 letters, digits and _ that begins with a letter";
        return Err(unexpected(expected, name));
    }
    let is_register = registers.iter().any(|it| register_name(it) == name);
    // In a rule, `when` followed by one of these could not be told from a test of the field.
    let is_keyword = matches!(name, "not" | "switch1" | "switch2" | "switch3" | "switch4");
    if is_register || is_keyword {
        return Err(Cause::NameInUse(name));
    }
    Ok(name)
}

const BITS: &str = "a register and its bits from the highest down, such as 0x0a.0 or 0x12.7-2";

fn span<'a>(word: &'a str, registers: &RegisterList) -> Checked<'a, Span> {
    let numbers = word.split_once('.').and_then(|(register, bits)| {
        let (high, low) = bits.split_once('-').unwrap_or((bits, bits));
        Some((
            number(register, u8::MAX)?,
            number(high, 7)?,
            number(low, 7)?,
        ))
    });
    let (register, high, low) = numbers.ok_or(unexpected(BITS, word))?;
    let above_low = high.checked_sub(low).ok_or(unexpected(BITS, word))?;
    let sub_address = SubAddress(register);
    let index = registers.iter().position(|it| it == sub_address);
    Ok(Span {
        index: index.ok_or(Cause::NoSuchRegister(sub_address))? as u8,
        sub_address,
        offset: low,
        width: above_low + 1,
    })
}
