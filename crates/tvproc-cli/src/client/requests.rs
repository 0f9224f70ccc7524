//! The commands of a console, as calls.

use std::rc::Rc;
use std::time::{Duration, Instant};

use anyhow::{Context, Error, Result, bail, ensure};
use tvproc_core::AcceptHazard;
use tvproc_service::{ErrorCode, Mode};

use super::answers::{self, FieldInfo, Identity, Status, Values, to_hex};
use super::local::Local;
use super::released;
use super::serial::Device;
use super::wire::{Answer, RejectedRequest, Wire, patience};
use crate::chips::Supported;
use crate::notes::Notes;
use crate::settings::SessionFile;

const SELFTEST: &str = "selftest";
/// The adapter is silent while it tests itself, for less than this.
const SELFTEST_TIME: Duration = Duration::from_secs(10);

/// A set. Every call waits for its answer, and all text that it returns is printable.
pub(crate) struct Client {
    wire: Box<dyn Wire>,
    tag: u16,
    identity: Identity,
    /// The number of fields, once they have been asked for.
    field_count: Option<usize>,
    /// `None` for a console inside this process.
    pub(super) device: Option<Device>,
    pub(super) file: Rc<SessionFile>,
}

impl Client {
    /// `place` says where the chip is, for the user.
    pub(crate) fn local<C: Supported>(local: Local<C>, place: String) -> Self {
        Self {
            file: local.file(),
            wire: Box::new(local),
            tag: 0,
            identity: Identity {
                place,
                chip: C::NAME.into(),
                is_described: false,
                mode: None,
                kept: Vec::new(),
            },
            field_count: None,
            device: None,
        }
    }

    /// Finds out what is on the port. It changes nothing there.
    pub(crate) fn connect(device: &Device, notes: &Notes) -> Result<Self> {
        let greeted = device.greet()?;
        Ok(Self {
            wire: Box::new(greeted.port),
            tag: greeted.tag,
            identity: greeted.identity,
            field_count: None,
            device: Some(device.clone()),
            file: Rc::new(SessionFile::unnamed(notes)),
        })
    }

    /// Opens the port again after a lost link. The caller checks that the set is still the same.
    pub(crate) fn reconnect(&mut self) -> Result<()> {
        let Some(device) = &self.device else {
            return Ok(());
        };
        // The old port must let go of the device's name and its lock first.
        self.wire = Box::new(Closed);
        let file = Rc::clone(&self.file);
        *self = Self::connect(device, &file.notes)?;
        self.file = file;
        Ok(())
    }

    pub(crate) fn identity(&self) -> &Identity {
        &self.identity
    }

    /// Asks for the identity again, as another console may have changed the chip or the mode.
    pub(crate) fn hello(&mut self) -> Result<&Identity> {
        let lines = self.exchange(".hello")?.accepted()?;
        let identity = Identity::parse(&self.identity.place, &lines)?;
        if identity.chip != self.identity.chip || identity.is_described {
            self.field_count = None;
        }
        self.identity = identity;
        Ok(&self.identity)
    }

    pub(crate) fn is_bridge(&self) -> bool {
        self.identity.is_in(Mode::Bridge)
    }

    pub(crate) fn ensure_chip(&self, wanted: &str) -> Result<()> {
        let Identity { place, chip, .. } = &self.identity;
        ensure!(
            chip != "none",
            "{place} has no chip yet; type `chip {wanted}` in `tvproc console --port`"
        );
        ensure!(
            chip == wanted,
            "{place} is set up for the {chip}, not the {wanted}"
        );
        Ok(())
    }

    /// Runs any command, and returns its answer whether it failed or not.
    pub(crate) fn exchange(&mut self, command: &str) -> Result<Answer> {
        let is_slow = command.trim().eq_ignore_ascii_case(SELFTEST);
        let wait = patience()?
            + if is_slow {
                SELFTEST_TIME
            } else {
                Duration::ZERO
            };
        self.tag = self.tag.wrapping_add(1);
        let wire = self.wire.as_mut();
        let answer = wire.request(self.tag, command).and_then(|()| {
            let answer = wire.answer(self.tag, Instant::now() + wait, wait, drop)?;
            answer.context("no answer; check the cable and the device's power")
        });
        answer.with_context(|| self.identity.place.clone())
    }

    /// Runs any command. If that fails, the error is a [`RejectedRequest`].
    pub(crate) fn ask(&mut self, command: &str) -> Result<Vec<String>> {
        let answer = self.exchange(command)?;
        match answer.cause() {
            Some(cause) => bail!(RejectedRequest {
                code: self.why(cause),
                cause: cause.into()
            }),
            None => Ok(answer.lines),
        }
    }

    /// The code of the request that has just failed with `cause`.
    fn why(&mut self, cause: &str) -> ErrorCode {
        // The failure is certain even if the link is lost now. The next request finds that out.
        let lines = self.exchange(".why").map(|answer| answer.lines);
        match answers::error_code(&lines.unwrap_or_default()) {
            Some(ErrorCode::Other) | None => released::error_code(cause),
            Some(code) => code,
        }
    }

    /// Has the adapter test its wiring. The answer is its report, whether it passed or not.
    pub(crate) fn selftest(&mut self) -> Result<Answer> {
        let answer = self.exchange(SELFTEST)?;
        let code = answer.cause().map(|cause| self.why(cause));
        ensure!(
            code != Some(ErrorCode::UnknownCommand),
            "{} has no self-test; flash the adapter's present firmware",
            self.identity.place
        );
        Ok(answer)
    }

    pub(crate) fn fields(&mut self) -> Result<Vec<FieldInfo>> {
        let fields = FieldInfo::parse_all(&self.ask(".fields")?)?;
        self.field_count = Some(fields.len());
        Ok(fields)
    }

    /// After [`fields`](Self::fields), there is a code for each of them.
    pub(crate) fn values(&mut self) -> Result<Values> {
        let values = Values::parse(&self.ask(".values")?)?;
        let count = self.field_count.unwrap_or(values.codes.len());
        let fits = |codes: &Vec<_>| codes.len() == count;
        ensure!(
            fits(&values.codes) && values.mcu.iter().all(fits),
            "the values do not fit the fields: the chip was changed, or the line is noisy"
        );
        Ok(values)
    }

    /// The present settings of a chip that the tool knows.
    pub(crate) fn settings<C: Supported>(&mut self) -> Result<C> {
        self.ensure_chip(C::NAME)?;
        let (bytes, mut settings) = (self.values()?.bytes, C::DEFAULT);
        let place = settings.bytes_mut(AcceptHazard);
        ensure!(
            bytes.len() == place.len(),
            "the firmware's {} has other registers than this tvproc's",
            C::NAME
        );
        place.copy_from_slice(&bytes);
        Ok(settings)
    }

    pub(crate) fn set(&mut self, field: &str, code: u16, confirmed: bool) -> Result<()> {
        self.edit(format!("set {field} {code}"), confirmed)
    }

    /// Replaces the settings with [`Values::bytes`], all or nothing.
    pub(crate) fn load(&mut self, bytes: &[u8], confirmed: bool) -> Result<()> {
        self.edit(format!(".load {}", to_hex(bytes)), confirmed)
    }

    /// Whether the set holds `bytes` though it refused their load, as when its chip is silent.
    pub(crate) fn kept_despite(&mut self, error: &Error, bytes: &[u8]) -> bool {
        error.is::<RejectedRequest>() && self.values().is_ok_and(|values| values.bytes == bytes)
    }

    pub(super) fn edit(&mut self, mut command: String, confirmed: bool) -> Result<()> {
        if confirmed {
            command += " confirm";
        }
        self.ask(&command).map(drop)
    }

    pub(crate) fn status(&mut self) -> Result<Status> {
        let answer = self.exchange("status")?;
        Ok(Status::parse(&answer.lines, answer.cause()))
    }

    /// A bridge's rules, in order, as `rule` takes them.
    pub(crate) fn rules(&mut self) -> Result<Vec<String>> {
        answers::rules(&self.ask("rules")?)
    }

    /// Makes a bridge's rules `wanted`, all or nothing.
    pub(crate) fn set_rules(&mut self, wanted: &[String]) -> Result<()> {
        let present = self.rules()?;
        let same = (present.iter().zip(wanted)).take_while(|(a, b)| a == b);
        let index = same.count();
        let command = match (&present[index..], &wanted[index..]) {
            ([], []) => return Ok(()),
            ([], [new]) => format!("rule {new}"),
            ([_, rest @ ..], others) if rest == others => format!("unrule {}", index + 1),
            ([_, rest @ ..], [new, others @ ..]) if rest == others => {
                format!("rule {} {new}", index + 1)
            }
            _ => {
                self.ask("rules new")?;
                for rule in wanted {
                    let added = self.ask(&format!("rules add {rule}"));
                    added.with_context(|| format!("rule `{rule}`"))?;
                }
                "rules commit".into()
            }
        };
        self.ask(&command).map(drop)
    }
}

/// Stands in for a port that has been closed.
struct Closed;

impl Wire for Closed {
    fn send(&mut self, _: &str) -> Result<()> {
        bail!("the connection is lost; check the cable")
    }

    fn line(&mut self, _: Instant) -> Result<Option<String>> {
        Ok(None)
    }
}
