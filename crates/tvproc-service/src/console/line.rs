//! The line being typed.

const CAPACITY: usize = 64;
/// Stands for a byte that is not printable ASCII, so that backspace can still take it back.
const UNPRINTABLE: u8 = 0;

/// What a received byte did.
pub(super) enum Key {
    Ignored,
    /// It was added, and shows as this character.
    Typed(char),
    Erased,
    Enter,
}

#[derive(Debug)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub(super) struct Line {
    bytes: [u8; CAPACITY],
    len: usize,
    /// Why the line will be refused, whatever else is typed.
    fault: Option<&'static str>,
    after_cr: bool,
}

impl Line {
    pub(super) const fn new() -> Self {
        Self {
            bytes: [0; CAPACITY],
            len: 0,
            fault: None,
            after_cr: false,
        }
    }

    pub(super) fn push(&mut self, byte: u8) -> Key {
        let after_cr = core::mem::replace(&mut self.after_cr, byte == b'\r');
        let (kept, shown) = match byte {
            b'\n' if after_cr => return Key::Ignored,
            b'\r' | b'\n' => return Key::Enter,
            0x08 | 0x7F if self.len == 0 => return Key::Ignored,
            0x08 | 0x7F => {
                self.len -= 1;
                return Key::Erased;
            }
            b'\t' => (b' ', ' '),
            b' '..=b'~' => (byte, char::from(byte)),
            _ => (UNPRINTABLE, '?'),
        };
        let Some(place) = self.bytes.get_mut(self.len) else {
            self.spoil("the line is longer than 64 characters");
            return Key::Ignored;
        };
        *place = kept;
        self.len += 1;
        Key::Typed(shown)
    }

    pub(super) fn spoil(&mut self, fault: &'static str) {
        self.fault = Some(fault);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The text, or why it is refused. The next byte starts a new line.
    pub(super) fn take(&mut self) -> Result<&str, &'static str> {
        let len = core::mem::take(&mut self.len);
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let bytes = self.bytes.get(..len);
        let printable = bytes.filter(|bytes| !bytes.contains(&UNPRINTABLE));
        printable
            .and_then(|bytes| str::from_utf8(bytes).ok())
            .ok_or("the line has a character that is not printable ASCII")
    }
}
