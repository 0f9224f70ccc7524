//! The adapter on simulated hardware. The tests in the emulator add its timing and its pins.

mod bridge;
mod described;
mod drive;
mod listen;
mod selftest;
mod storage;

use tvproc_adapter::mock::MockAdapter;

/// Types each line, and returns all the answers. None may be an error.
fn tell(adapter: &mut MockAdapter, lines: &[&str]) -> String {
    let answers: String = lines.iter().map(|line| adapter.ask(line)).collect();
    assert!(!answers.contains("error"), "{answers}");
    answers
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in {text:?}");
}
