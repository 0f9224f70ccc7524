//! A built-in or described chip, followed by its fields and its status.

use std::io::{self, Write};

use tvproc_capture::{Direction, End, Frame};
use tvproc_core::table::FieldInfo;
use tvproc_core::{Protocol, SubAddress, Target};

use super::device::{Device, Oddity};
use super::printer::Printer;
use crate::chips::Map;
use crate::drivers::Status;
use crate::notes::Notes;
use crate::settings::Settings;
use crate::wording::hex_bytes;

pub(crate) struct Chip {
    map: &'static Map,
    protocol: &'static Protocol,
    /// For each register, the fields that have bits in it.
    fields: Vec<Vec<FieldInfo>>,
    settings: Settings,
    /// The last valid status, and whether an invalid one came after it.
    status: Option<Status>,
    status_lost: bool,
    /// The bytes of that status.
    status_bytes: Vec<u8>,
    refreshes: u64,
    /// Frames with bytes whose effect the datasheet does not give.
    undefined: u64,
    /// Whether frames were dropped, and the registers forgotten.
    forgot: bool,
}

/// Why the datasheet gives some bytes of a write no meaning.
fn undefined_bytes(protocol: &Protocol, bytes: &[u8]) -> Oddity {
    let mut writes = protocol.writes(bytes);
    match writes.next()?.target {
        Target::Unknown(_) => return Some("no such register, not taken"),
        Target::Command { .. } => return None,
        Target::Register { .. } | Target::Surplus => {}
    }
    writes.find(|it| !matches!(it.target, Target::Register { .. }))?;
    Some(if protocol.auto_increment {
        "bytes past the last register, not taken"
    } else {
        "no auto-increment, so only the first data byte is taken"
    })
}

/// Why a read of `length` bytes is not one of the chip's status.
fn misfit_read(protocol: &Protocol, length: usize) -> Oddity {
    match protocol.status_bytes {
        0 => Some("a read of a write-only chip"),
        status if length < status => Some("a status read that is too short"),
        status if length > status => Some("a status read with surplus bytes"),
        _ => None,
    }
}

/// Why `frame` is unlike the traffic of a chip with this protocol, although it went to its address.
pub(crate) fn contradiction(protocol: &Protocol, frame: &Frame) -> Oddity {
    match frame.direction {
        _ if frame.address != protocol.address => None,
        Direction::Write => undefined_bytes(protocol, frame.arrived()),
        Direction::Read if frame.end != End::Complete => None,
        // A script does not show what its reads received.
        Direction::Read if frame.bytes.is_empty() && protocol.status_bytes > 0 => None,
        Direction::Read => misfit_read(protocol, frame.bytes.len()),
    }
}

impl Chip {
    pub(crate) fn new(map: &'static Map, protocol: &'static Protocol) -> Self {
        let fields_in = |at: &SubAddress| {
            let has_bits = |&field: &FieldInfo| map.bits(field).iter().any(|bit| bit.0 == *at);
            map.stored().filter(has_bits).collect()
        };
        Self {
            map,
            protocol,
            fields: protocol.sub_addresses.iter().map(fields_in).collect(),
            settings: Settings::empty(map),
            status: None,
            status_lost: false,
            status_bytes: Vec::new(),
            refreshes: 0,
            undefined: 0,
            forgot: false,
        }
    }

    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Tells the user what the settings lack.
    pub(crate) fn warn(&self, notes: &Notes) {
        if self.undefined > 0 && self.map.description.is_some() {
            notes.warn(format_args!(
                "frames with bytes for no register of the chip file: {}; those bytes are not in \
                 the settings, so check `registers` and `auto_increment`",
                self.undefined
            ));
        } else if self.undefined > 0 {
            let text = format_args!(
                "frames with bytes that the {}'s datasheet gives no meaning: {}; those bytes are \
                 not in the settings, so check that this is the right chip",
                self.map.name, self.undefined
            );
            notes.warn(text);
        }
        if let Some(gaps) = self.settings.gaps() {
            let since = self.since();
            notes.warn(format_args!("the capture never showed {gaps}{since}"));
        }
    }

    fn since(&self) -> &'static str {
        if self.forgot {
            " after the last dropped frames"
        } else {
            ""
        }
    }

    fn store(&mut self, index: usize, byte: u8, printer: &mut Printer<'_>) -> io::Result<()> {
        if self.settings.register(index) == Some(byte) {
            self.refreshes += 1;
            return Ok(());
        }
        let before = self.settings;
        self.settings.set_register(index, byte);
        for &field in &self.fields[index] {
            let (old, new) = (before.get(field), self.settings.get(field));
            let (name, shown) = (field.name(), new.shown(field));
            let is_first = before.register(index).is_none();
            if is_first && new.missing == 0 {
                printer.change(format_args!("{name} = {shown}"))?;
            } else if !is_first && old != new {
                let old = old.shown(field);
                printer.change(format_args!("{name} {old} → {shown}"))?;
            }
        }
        let (at, mask) = (
            self.protocol.sub_addresses[index],
            self.map.unassigned[index],
        );
        match (before.register(index).map(|old| old & mask), byte & mask) {
            (None, new @ 1..) => printer.change(format_args!("unassigned.{at} = {new:#04x}")),
            (Some(old), new) if old != new => {
                printer.change(format_args!("unassigned.{at} {old:#04x} → {new:#04x}"))
            }
            _ => Ok(()),
        }
    }

    /// A described chip's flags have no names, so its status is shown as bytes.
    fn show_bytes(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> io::Result<()> {
        if bytes.is_empty() || bytes == self.status_bytes {
            return Ok(());
        }
        self.status_bytes = bytes.to_vec();
        printer.change(format_args!("status: {}", hex_bytes(bytes)))
    }

    fn show_flags(&mut self, flags: &Status, printer: &mut Printer<'_>) -> io::Result<()> {
        let Some(last) = &self.status else {
            self.status_lost = false;
            return printer.change(format_args!("status: {}", flags_set(flags)));
        };
        for (&(name, set), _) in flags.iter().zip(last).filter(|(new, old)| new != old) {
            let change = if set { "off → on" } else { "on → off" };
            printer.change(format_args!("status {name} {change}"))?;
        }
        Ok(())
    }
}

impl Device for Chip {
    fn address(&self) -> u8 {
        self.protocol.address
    }

    fn name(&self) -> &'static str {
        self.map.name
    }

    fn write(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> io::Result<Oddity> {
        let protocol = self.protocol;
        for write in protocol.writes(bytes) {
            match write.target {
                Target::Register { index, .. } => self.store(index, write.value, printer)?,
                Target::Command { what, .. } => {
                    printer.event(format_args!("command: {what}"))?;
                    return Ok((bytes.len() > 2).then_some("a command with surplus bytes"));
                }
                Target::Unknown(_) | Target::Surplus => {}
            }
        }
        let oddity = undefined_bytes(protocol, bytes);
        self.undefined += u64::from(oddity.is_some());
        Ok(oddity)
    }

    fn read(&mut self, bytes: &[u8], printer: &mut Printer<'_>) -> io::Result<Oddity> {
        let oddity = misfit_read(self.protocol, bytes.len());
        if self.map.description.is_some() {
            self.show_bytes(bytes, printer)?;
            return Ok(oddity.and(Some("a read whose length is not `status_bytes`")));
        }
        let word = bytes.get(..self.protocol.status_bytes);
        let Some((decode, word)) = self.map.flags.zip(word) else {
            return Ok(oddity);
        };
        if self.status_bytes != word {
            let Some(flags) = decode(word) else {
                self.status_lost = true;
                return Ok(Some("invalid status"));
            };
            self.show_flags(&flags, printer)?;
            self.status = Some(flags);
            self.status_bytes = word.to_vec();
        }
        if std::mem::take(&mut self.status_lost) {
            printer.event(format_args!("valid status again"))?;
        }
        Ok(oddity)
    }

    fn has_only_status(&self) -> bool {
        self.map.flags.is_some()
    }

    fn forget(&mut self) {
        self.settings = Settings::empty(self.map);
        self.forgot = true;
    }

    fn refreshes(&self) -> u64 {
        self.refreshes
    }

    fn summarise(&self, out: &mut dyn Write) -> io::Result<()> {
        let settings = &self.settings;
        if let Some(flags) = &self.status {
            writeln!(out, "last status: {}", flags_set(flags))?;
        }
        writeln!(out, "\nfinal settings:")?;
        for field in self
            .map
            .stored()
            .filter(|&it| !settings.get(it).is_absent(it))
        {
            let value = settings.get(field).shown(field);
            writeln!(out, "  {} = {value}", field.name())?;
        }
        for (at, bits) in settings.unassigned() {
            if let Some(bits @ 1..) = bits {
                writeln!(out, "  unassigned.{at} = {bits:#04x}")?;
            }
        }
        if let missing @ [_, ..] = settings.missing_registers().as_slice() {
            writeln!(
                out,
                "  registers never shown{}: {}",
                self.since(),
                self.map.list(missing)
            )?;
        }
        Ok(())
    }
}

/// The names of the flags that are set.
pub(crate) fn flags_set(flags: &Status) -> String {
    let set: Vec<_> = flags.iter().filter(|it| it.1).map(|it| it.0).collect();
    if set.is_empty() {
        return "none".into();
    }
    set.join(" ")
}
