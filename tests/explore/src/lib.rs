//! A breadth-first search of every state that a step can reach.
//!
//! A step is ordinary code that asks a [`Choices`] wherever the world could go more than one way. It
//! is run again for each mix of answers, so it can ask from inside the bus, at every frame.

use std::collections::hash_map::Entry;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The answers of one run of a step.
#[derive(Debug, Default)]
pub struct Choices {
    /// Each question's answer, and how many it has.
    tape: Vec<(usize, usize)>,
    asked: usize,
    /// What happened, while a trace is being made.
    log: Option<String>,
}

impl Choices {
    /// One of `options`. A trace names it, unless it is the first.
    pub fn pick<T: Copy + Debug>(&mut self, options: &[T]) -> T {
        if self.asked == self.tape.len() {
            self.tape.push((0, options.len()));
        }
        let (answer, _) = self.tape[self.asked];
        self.asked += 1;
        if answer != 0 {
            self.note(format_args!("{:?}", options[answer]));
        }
        options[answer]
    }

    /// Adds `text` to the trace.
    pub fn note(&mut self, text: std::fmt::Arguments<'_>) {
        if let Some(log) = &mut self.log {
            *log += &format!(" {text}");
        }
    }

    /// Moves on to the next mix of answers, if there is one.
    fn advance(&mut self) -> bool {
        self.asked = 0;
        while let Some((answer, options)) = self.tape.pop() {
            if answer + 1 < options {
                self.tape.push((answer + 1, options));
                return true;
            }
        }
        false
    }
}

/// The rule that a step broke.
pub type Verdict = Result<(), &'static str>;

/// What a search found.
#[derive(Debug)]
pub struct Outcome {
    /// How many states it reached.
    pub states: usize,
    /// How many steps it ran.
    pub steps: u64,
    /// Whether every reachable state was visited.
    pub complete: bool,
    /// For each rule that can be broken, a shortest way to do it.
    pub broken: BTreeMap<&'static str, String>,
}

/// Visits up to `limit` states. It does not go on from a step that broke a rule.
pub fn explore<S: Clone + Hash>(
    start: &S,
    limit: usize,
    step: impl Fn(&mut S, &mut Choices) -> Verdict,
) -> Outcome {
    let (mut steps, mut broken) = (0, BTreeMap::new());
    let first = fingerprint(start);
    let mut parents = HashMap::from([(first, first)]);
    let mut queue = VecDeque::from([(first, start.clone())]);
    while parents.len() < limit {
        let Some((key, state)) = queue.pop_front() else {
            break;
        };
        let mut choices = Choices::default();
        loop {
            let mut next = state.clone();
            steps += 1;
            if let Err(rule) = step(&mut next, &mut choices) {
                let found = || trace(start, &path_to(key, &parents), rule, &step);
                broken.entry(rule).or_insert_with(found);
            } else if let Entry::Vacant(entry) = parents.entry(fingerprint(&next)) {
                queue.push_back((*entry.key(), next));
                entry.insert(key);
            }
            if !choices.advance() {
                break;
            }
        }
    }
    Outcome {
        states: parents.len(),
        steps,
        complete: queue.is_empty(),
        broken,
    }
}

/// The states after the first, up to `key`.
fn path_to(mut key: u64, parents: &HashMap<u64, u64>) -> Vec<u64> {
    let mut path = vec![];
    while parents[&key] != key {
        path.insert(0, key);
        key = parents[&key];
    }
    path
}

/// Finds again the steps along `path`, and then one that breaks `rule`. Gives a line for each.
fn trace<S: Clone + Hash>(
    start: &S,
    path: &[u64],
    rule: &'static str,
    step: impl Fn(&mut S, &mut Choices) -> Verdict,
) -> String {
    let (mut state, mut lines) = (start.clone(), String::new());
    for goal in path.iter().map(|&key| Ok(key)).chain([Err(rule)]) {
        let mut choices = Choices::default();
        loop {
            let mut next = state.clone();
            choices.log = Some("\n   ".into());
            if step(&mut next, &mut choices).map(|()| fingerprint(&next)) == goal {
                lines.extend(choices.log);
                state = next;
                break;
            }
            assert!(choices.advance(), "a step depends on more than its state");
        }
    }
    lines
}

/// A 64-bit hash that stands for `state`. Among a million states, two collide in about one search
/// of 40 million.
fn fingerprint(state: &impl Hash) -> u64 {
    /// One long write is several times faster than one for each member.
    struct Gathered(Vec<u8>);

    impl Hasher for Gathered {
        fn write(&mut self, bytes: &[u8]) {
            self.0.extend_from_slice(bytes);
        }

        fn finish(&self) -> u64 {
            let mut hasher = DefaultHasher::new();
            hasher.write(&self.0);
            hasher.finish()
        }
    }

    let mut hasher = Gathered(Vec::with_capacity(512));
    state.hash(&mut hasher);
    hasher.finish()
}
