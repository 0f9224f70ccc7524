//! The adapter's real logic, on simulated hardware, behind `--port port`.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use tvproc_adapter::mock::MockAdapter;
use tvproc_sim::{An5693k, Bus, Chip};

use crate::device::Cable;
use crate::support::Bench;

/// Requests that leave the adapter as it is, by how they begin.
const QUESTIONS: [&str; 9] = [
    ".hello",
    ".description",
    ".fields",
    ".values",
    ".why",
    "status",
    "rules new",
    "rules add",
    "rules keep",
];

pub(crate) struct Adapter {
    _cable: Cable,
    mock: Arc<Mutex<MockAdapter>>,
    received: Arc<Mutex<Vec<u8>>>,
}

impl Adapter {
    /// An adapter that is wired to `model`, and has been given the commands `setup`.
    pub(crate) fn new<M>(bench: &Bench, model: fn(&Bus, u64) -> Chip<M>, setup: &[&str]) -> Self {
        let bus = Bus::new();
        model(&bus, 1);
        let mut mock = MockAdapter::new(&bus);
        for line in setup {
            let answer = mock.ask(line);
            assert!(!answer.contains("error: "), "{line}: {answer}");
        }
        let (mock, received) = (Arc::new(Mutex::new(mock)), Arc::<Mutex<Vec<u8>>>::default());
        let (their_mock, their_copy) = (Arc::clone(&mock), Arc::clone(&received));
        let respond = move |input: &[u8]| {
            their_copy.lock().unwrap().extend(input);
            answer(&mut their_mock.lock().unwrap(), input)
        };
        Self {
            _cable: Cable::new(bench.path("port"), respond),
            mock,
            received,
        }
    }

    /// Locks the adapter, for a test to act on it. It answers nothing until the guard is dropped.
    pub(crate) fn mock(&self) -> MutexGuard<'_, MockAdapter> {
        self.mock.lock().unwrap()
    }

    pub(crate) fn rules(&self) -> Vec<String> {
        let listing = self.mock().ask("rules");
        let numbered = listing
            .lines()
            .filter(|line| line.starts_with(char::is_numeric));
        numbered
            .map(|line| line.split_once(": ").unwrap().1.into())
            .collect()
    }

    /// The tool's requests since the last call that could change something, without their settings' bytes.
    pub(crate) fn changes(&self) -> Vec<String> {
        let received =
            String::from_utf8(std::mem::take(&mut *self.received.lock().unwrap())).unwrap();
        let requests = received
            .split('\r')
            .filter_map(|line| Some(line.split_once(' ')?.1));
        let is_question =
            |it: &str| it == "rules" || QUESTIONS.iter().any(|start| it.starts_with(start));
        let changes = requests.filter(|it| !is_question(it));
        changes
            .map(|it| if it.starts_with(".load") { ".load" } else { it }.into())
            .collect()
    }
}

/// What `mock` prints for `input`. Time passes until a line that has ended is answered.
pub(crate) fn answer(mock: &mut MockAdapter, input: &[u8]) -> Vec<u8> {
    let mut output = mock.console(input);
    for _ in 0..1000 {
        if !input.ends_with(b"\r") || output.windows(3).any(|it| it == b"\n> ") {
            return output;
        }
        mock.run(Duration::from_millis(10));
        output.extend(mock.console(b""));
    }
    panic!("no answer: {}", String::from_utf8_lossy(&output));
}

/// A folder, and on its `port` an adapter in `mode`, for an AN5693K whose tint is 9.
pub(crate) fn rig(mode: &str) -> (Bench, Adapter) {
    let bench = Bench::new();
    let setup = ["chip an5693k", "set tint 9", &format!("mode {mode}")];
    let adapter = Adapter::new(&bench, An5693k::new, &setup);
    (bench, adapter)
}
