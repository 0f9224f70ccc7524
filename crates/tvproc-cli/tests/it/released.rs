//! The two ends of a console across releases, from exchanges recorded with the release 005fa48.
//!
//! That release's firmware images ran in the emulator. In a recording, `> ` begins a request and
//! `@ ` gives its outcome, with the answer's lines between them. Polls with no news are left out.

use tvproc_adapter::mock::MockAdapter;
use tvproc_core::{Chip, Registers};

use crate::adapter::answer;
use crate::device::Cable;
use crate::panel::panel;
use crate::support::Bench;

/// This tool on the released adapter, which bridges an MC44002.
const OLD_ADAPTER: &str = include_str!("../fixtures/released/adapter.txt");
/// The released `chassis` example, after its line output stage has failed.
const OLD_CHASSIS: &str = include_str!("../fixtures/released/chassis.txt");
/// The released tool on the released adapter: its panel, a backup, a restore, `apply` and a console.
const OLD_TOOL: &str = include_str!("../fixtures/released/tool.txt");

struct Exchange {
    request: &'static str,
    lines: Vec<&'static str>,
    outcome: &'static str,
}

fn exchanges(recording: &'static str) -> Vec<Exchange> {
    let mut lines = recording.lines();
    let mut all = Vec::new();
    while let Some(request) = lines.next() {
        let answer: Vec<_> = lines
            .clone()
            .take_while(|it| !it.starts_with("@ "))
            .collect();
        let outcome = lines.nth(answer.len()).unwrap();
        all.push(Exchange {
            request: &request[2..],
            lines: answer,
            outcome: &outcome[2..],
        });
    }
    all
}

fn is_poll(request: &str) -> bool {
    [".hello", ".fields", ".values", "status", "rules"].contains(&request)
}

/// Firmware that answers as in `recording`. A poll may come at any time, and the other requests
/// must come in the recorded order.
pub(crate) fn replay(bench: &Bench, recording: &'static str) -> Cable {
    let (all, mut done, mut typed) = (exchanges(recording), 0, String::new());
    Cable::new(bench.path("port"), move |input| {
        let mut output = String::new();
        typed += str::from_utf8(input).unwrap();
        while let Some(end) = typed.find('\r') {
            let line: String = typed.drain(..=end).collect();
            let Some((tag, request)) = line.trim_end().split_once(' ') else {
                continue;
            };
            let next = (done..all.len()).find(|&at| !is_poll(all[at].request));
            let exchange = if is_poll(request) {
                all[..next.unwrap_or(all.len())]
                    .iter()
                    .rfind(|it| it.request == request)
            } else {
                done = next.map_or(done, |at| at + 1);
                next.map(|at| &all[at]).filter(|it| it.request == request)
            };
            let Exchange { lines, outcome, .. } = exchange.expect(request);
            let lines: String = lines.iter().flat_map(|line| [line, "\r\n"]).collect();
            output += &format!("{tag} begin\r\n{lines}{tag} {outcome}\r\n");
        }
        output.into()
    })
}

#[test]
fn the_released_adapter_has_no_codes_and_still_gets_the_users_word() {
    let bench = Bench::new();
    let _cable = replay(&bench, OLD_ADAPTER);
    let mut it = panel(&bench, "--port port");
    it.press("/crystal\r+").shows("Type `confirm`");
    it.press("confirm\r").shows("1 unsaved");
    it.press("\x03").ends();
    bench.run("selftest --port port").fails("has no self-test");
}

#[test]
fn the_fault_of_the_released_chassis_is_shown() {
    let bench = Bench::new();
    let _cable = replay(&bench, OLD_CHASSIS);
    let mut it = panel(&bench, "--port port");
    it.shows("FAULT: Fault(NoFlyback)");
    assert_eq!(it.press("q").ends().code(), Some(1));
}

/// The released tool needs each bracket exactly, and acts on the words of some answers.
#[test]
fn the_released_tool_gets_the_answers_that_it_got_from_its_own_firmware() {
    type Mc44002 = tvproc_mc44002::Settings;
    let bus = tvproc_sim::Bus::new();
    tvproc_sim::Mc44002::new(&bus, 1);
    let mut adapter = MockAdapter::new(&bus);
    adapter.ask("chip mc44002");
    adapter.ask("mode bridge");
    for (at, &byte) in Mc44002::SUB_ADDRESSES.iter().zip(Mc44002::DEFAULT.bytes()) {
        assert!(adapter.mcu_writes(0x44, &[at.0, byte]));
    }
    // These are only shown to the user, and may be reworded or count other traffic.
    let is_free = |line: &str| {
        ["about ", "firmware = ", "frames = "]
            .iter()
            .any(|it| line.starts_with(it))
    };
    for Exchange {
        request,
        lines,
        outcome,
    } in exchanges(OLD_TOOL)
    {
        let output = answer(&mut adapter, format!("@7 {request}\r").as_bytes());
        let output = String::from_utf8(output).unwrap();
        let (_, inside) = output.split_once("\r\n@7 begin\r\n").expect(&output);
        let (inside, _) = inside
            .split_once(&format!("@7 {outcome}\r\n"))
            .expect(&output);
        let now: Vec<_> = inside.lines().filter(|it| !is_free(it)).collect();
        let then: Vec<_> = lines.into_iter().filter(|it| !is_free(it)).collect();
        assert_eq!(now, then, "{request}");
    }
}
