//! Runs the binary, and holds the fixtures.

use std::io::Write;
use std::process::{Command, Stdio};

// The same four frames in every layout.
pub(crate) const FRAMES: &str = include_str!("../fixtures/frames.txt");
pub(crate) const SIGROK: &str = include_str!("../fixtures/sigrok.txt");
pub(crate) const ANNOTATIONS: &str = include_str!("../fixtures/pulseview-annotations.txt");
pub(crate) const PULSEVIEW_TABLE: &str = include_str!("../fixtures/pulseview-table.csv");
pub(crate) const SALEAE_EXPORT: &str = include_str!("../fixtures/saleae-export.csv");
pub(crate) const SALEAE_TABLE: &str = include_str!("../fixtures/saleae-table.csv");
pub(crate) const LAYOUTS: [&str; 6] = [
    FRAMES,
    SIGROK,
    ANNOTATIONS,
    PULSEVIEW_TABLE,
    SALEAE_EXPORT,
    SALEAE_TABLE,
];

#[derive(Debug)]
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Run {
    #[track_caller]
    pub(crate) fn prints(&self, stdout: &str) -> &Self {
        assert_eq!(
            (self.code, &*self.stdout),
            (Some(0), stdout),
            "{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub(crate) fn says(&self, message: &str) -> &Self {
        assert!(self.stderr.contains(message), "{self:?}");
        self
    }

    #[track_caller]
    pub(crate) fn fails(&self, message: &str) -> &Self {
        assert_eq!((self.code, &*self.stdout), (Some(1), ""), "{}", self.stderr);
        self.says(message)
    }
}

pub(crate) fn tvproc(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tvproc"));
    command
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub(crate) fn run(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The tool may refuse the input before it has read all of it.
        scope.spawn(move || stdin.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    Run {
        code: output.status.code(),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

pub(crate) fn decode(input: impl AsRef<[u8]>) -> Run {
    decode_with(&[], input)
}

pub(crate) fn decode_with(options: &[&str], input: impl AsRef<[u8]>) -> Run {
    run(
        tvproc(&["decode", "-", "--frames"]).args(options),
        input.as_ref(),
    )
}

/// sigrok-cli's rows for annotations that are separated by commas.
pub(crate) fn sigrok(annotations: &str) -> String {
    annotations
        .split(", ")
        .map(|text| format!("i2c-1: {text}\n"))
        .collect()
}

/// The lines of `text` that hold none of `words`.
pub(crate) fn without(text: &str, words: &[&str]) -> String {
    text.split_inclusive('\n')
        .filter(|line| !words.iter().any(|word| line.contains(word)))
        .collect()
}
