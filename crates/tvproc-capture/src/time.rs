//! Times as tables write them, in nanoseconds.

use crate::error::decoded;
use crate::text::{leading_number, trim};

/// In nanoseconds.
pub(crate) const SECOND: f64 = 1e9;

/// A column of durations, or of ISO 8601 times, which then count from the first.
#[derive(Default)]
pub(crate) struct Times {
    epoch: Option<i128>,
}

impl Times {
    /// A duration's unit is `bare` nanoseconds unless one follows.
    pub(crate) fn nanoseconds(&mut self, cell: &[u8], bare: f64) -> Option<i64> {
        match timestamp(cell) {
            Some(moment) => (moment - *self.epoch.get_or_insert(moment)).try_into().ok(),
            None => scaled(cell, bare),
        }
    }
}

/// The nanoseconds in the unit of a column of times, if `heading` is that of one: `Time`,
/// `Time [µs]`, `time_ns` or `milliseconds`.
pub(crate) fn unit(heading: &[u8]) -> Option<f64> {
    let letters: String = (decoded(heading).chars())
        .map(|it| if matches!(it, 'µ' | 'μ') { 'u' } else { it })
        .filter(|it| it.is_alphabetic())
        .map(|it| it.to_ascii_lowercase())
        .collect();
    let after_time = ["timestamp", "timein", "time"]
        .into_iter()
        .find_map(|word| letters.strip_prefix(word));
    let unit = after_time.or(letters.ends_with("seconds").then_some(&letters))?;
    match unit {
        "" | "s" | "sec" | "seconds" => Some(SECOND),
        "ms" | "msec" | "milliseconds" => Some(1e6),
        "us" | "usec" | "microseconds" => Some(1e3),
        "ns" | "nsec" | "nanoseconds" => Some(1.0),
        "ps" | "psec" | "picoseconds" => Some(1e-3),
        _ => None,
    }
}

/// Reads `0.00012`, `-5e-08`, `0,00012` or `1.709 ms`. The unit is seconds unless one follows.
pub(crate) fn duration(text: &[u8]) -> Option<i64> {
    scaled(text, SECOND)
}

/// A [`duration`] whose unit is `bare` nanoseconds unless one follows.
pub(crate) fn scaled(text: &[u8], bare: f64) -> Option<i64> {
    let (sign, text) = match text {
        [b'-', rest @ ..] | [0xe2, 0x88, 0x92, rest @ ..] => (-1.0, rest),
        _ => (1.0, text),
    };
    let length = text
        .iter()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b'+'..=b'.' | b'e' | b'E'))
        .count();
    let scale = match trim(&text[length..]) {
        b"" => bare,
        b"s" => 1e9,
        b"ms" => 1e6,
        [b'u' | 0xb5, b's'] | [0xc2, 0xb5, b's'] | [0xce, 0xbc, b's'] => 1e3,
        b"ns" => 1.0,
        _ => return None,
    };
    let mut buffer = [0; 40];
    let digits = buffer.get_mut(..length)?;
    for (digit, &byte) in digits.iter_mut().zip(text) {
        *digit = if byte == b',' { b'.' } else { byte };
    }
    let nanoseconds = sign * scale * str::from_utf8(digits).ok()?.parse::<f64>().ok()?;
    (nanoseconds.abs() < 9e18).then(|| nanoseconds.round() as i64)
}

/// Reads `2024-02-29T23:59:59.000120+01:00`, from an arbitrary epoch. A capture has one time zone,
/// so that is ignored.
pub(crate) fn timestamp(text: &[u8]) -> Option<i128> {
    let mut rest = text;
    let mut field = |separators: &[u8], limit| {
        let (number, tail) = leading_number(rest)?;
        let (separator, tail) = tail.split_first()?;
        rest = tail;
        (separators.contains(separator) && number <= limit).then_some(number)
    };
    let (year, month, day) = (field(b"-", 9999)?, field(b"-", 12)?, field(b"T ", 31)?);
    let (hour, minute) = (field(b":", 24)?, field(b":", 59)?);
    let length = rest
        .iter()
        .take_while(|byte| matches!(byte, b'0'..=b'9' | b'.' | b','))
        .count();
    // With March as the first month, the leap day is the last of its year.
    let (year, month) = if month < 3 {
        (year - 1, month + 9)
    } else {
        (year, month - 3)
    };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    let minutes = (days * 24 + hour) * 60 + minute;
    Some(i128::from(minutes) * 60_000_000_000 + i128::from(duration(&rest[..length])?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations() {
        for text in [
            "0.00012", "0,00012", "1.2e-04", "1,2E-4", "+0.12 ms", "120 µs", "120000ns",
        ] {
            assert_eq!(duration(text.as_bytes()), Some(120_000), "{text}");
        }
        assert_eq!(duration(b"-1.5 s"), Some(-1_500_000_000));
        for text in ["", "s", "1.234,5", "1e99", "3 h"] {
            assert_eq!(duration(text.as_bytes()), None, "{text}");
        }
    }

    #[test]
    fn timestamps_cross_leap_days_and_years() {
        let between =
            |a: &str, b: &str| timestamp(b.as_bytes()).unwrap() - timestamp(a.as_bytes()).unwrap();
        assert_eq!(
            between(
                "2024-02-29T23:59:59.999999999Z",
                "2024-03-01T00:00:00+00:00"
            ),
            1
        );
        assert_eq!(
            between("2023-12-31 23:59:59,5", "2024-01-01 00:00:00,5"),
            1_000_000_000
        );
    }
}
