//! Requests and their answers, on anything that carries lines.

use std::env;
use std::fmt::{self, Display, Formatter};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use tvproc_service::ErrorCode;

use crate::wording::{printable, quoted};

/// The longest command: a console's limit on a request, less room for the tag.
const MAX_COMMAND: usize = 160 - "@65535 ".len();
/// The most lines in an answer. The longest real one, the list of fields, has far fewer.
const MAX_ANSWER_LINES: usize = 10_000;

/// How long a console may be silent when an answer is due.
pub(super) fn patience() -> Result<Duration> {
    let Some(text) = env::var_os("TVPROC_TIMEOUT").filter(|it| !it.is_empty()) else {
        return Ok(Duration::from_millis(1500));
    };
    let seconds = text.to_str().and_then(|it| it.trim().parse().ok());
    let seconds = seconds.filter(|it| (1.0..=3600.0).contains(it));
    (seconds.map(Duration::from_secs_f64)).context("TVPROC_TIMEOUT takes 1 to 3600 seconds")
}

/// A connection to a console, which carries lines of text.
pub(super) trait Wire {
    fn send(&mut self, text: &str) -> Result<()>;

    /// The next line without its end, or `None` if there is none by `deadline`.
    fn line(&mut self, deadline: Instant) -> Result<Option<String>>;
}

/// The set said no, and can be asked again. After any other error the link is lost.
#[derive(Debug)]
pub(crate) struct RejectedRequest {
    pub(crate) code: ErrorCode,
    pub(super) cause: String,
}

impl RejectedRequest {
    /// A request that the tool itself turns down.
    pub(super) fn new(cause: impl Into<String>) -> Self {
        Self {
            code: ErrorCode::Other,
            cause: cause.into(),
        }
    }
}

impl Display for RejectedRequest {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for RejectedRequest {}

/// What a console said to one command, fit for a terminal.
pub(crate) struct Answer {
    pub(crate) lines: Vec<String>,
    failed: bool,
}

impl Answer {
    pub(crate) fn cause(&self) -> Option<&str> {
        let cause = self.lines.iter().find_map(|it| it.strip_prefix("error: "));
        (self.failed).then(|| cause.unwrap_or("the set refused, and gave no cause"))
    }

    pub(super) fn accepted(self) -> Result<Vec<String>> {
        match self.cause() {
            Some(cause) => Err(RejectedRequest::new(cause).into()),
            None => Ok(self.lines),
        }
    }
}

impl dyn Wire + '_ {
    pub(super) fn request(&mut self, tag: u16, command: &str) -> Result<()> {
        // A line end inside it would start a command of its own.
        let is_plain = |byte| matches!(byte, b' '..=b'~' | b'\t');
        let fault = if !command.bytes().all(is_plain) {
            "has a character that is not printable ASCII".into()
        } else if command.len() > MAX_COMMAND {
            format!("is longer than {MAX_COMMAND} characters")
        } else {
            return self.send(&format!("@{tag} {command}\r"));
        };
        bail!(RejectedRequest::new(format!(
            "{} {fault}",
            quoted(command.as_bytes())
        )))
    }

    /// The answer to the request `tag`, unless it has not begun by `deadline`.
    ///
    /// It may then be silent for up to `pause` at a time. The lines before it go to `stray`.
    pub(super) fn answer(
        &mut self,
        tag: u16,
        deadline: Instant,
        pause: Duration,
        mut stray: impl FnMut(String),
    ) -> Result<Option<Answer>> {
        let [begin, ok, failed] = ["begin", "ok", "failed"].map(|word| format!("@{tag} {word}"));
        loop {
            match self.line(deadline)? {
                Some(line) if line == begin => break,
                Some(line) => stray(line),
                None => return Ok(None),
            }
        }
        let mut lines = Vec::new();
        while let Some(line) = self.line(Instant::now() + pause)? {
            if line == ok || line == failed {
                let failed = line == failed;
                return Ok(Some(Answer { lines, failed }));
            }
            ensure!(lines.len() < MAX_ANSWER_LINES, "the answer has no end");
            lines.push(printable(&line));
        }
        bail!("the answer broke off; check the cable and the device's power")
    }
}
