//! What undo and the flip key go back to. Nothing here talks to a set.
//!
//! Firmware changes some fields by itself, such as the standard and the line drive. So an earlier
//! state is never loaded whole: only the fields that were edited are taken from it.

use std::collections::BTreeSet;

use super::rules;
use crate::client::{FieldInfo, Values};

/// Some fields, by their index.
pub(super) type Fields = BTreeSet<usize>;

/// A set at one moment. A bridge is adjusted through its `rules`, and any other set through its `values`.
#[derive(Clone)]
pub(super) struct State {
    pub(super) values: Values,
    pub(super) rules: Vec<String>,
}

impl State {
    pub(super) fn is_bridge(&self) -> bool {
        self.values.mcu.is_some()
    }

    pub(super) fn code(&self, index: usize) -> Option<u16> {
        self.values.codes.get(index).copied().flatten()
    }

    pub(super) fn mcu_code(&self, index: usize) -> Option<u16> {
        self.values.mcu.as_ref()?.get(index).copied().flatten()
    }

    /// How a field is adjusted: its value, or on a bridge its rules.
    pub(super) fn setting(&self, index: usize, table: &[FieldInfo]) -> String {
        if !self.is_bridge() {
            return table[index].shown(self.code(index));
        }
        let briefs = rules::briefs(&self.rules, &table[index]);
        if briefs.is_empty() {
            return "no rule".into();
        }
        briefs.join(", ")
    }

    pub(super) fn differs(&self, other: &Self, index: usize, table: &[FieldInfo]) -> bool {
        if self.is_bridge() {
            return rules::on(&self.rules, &table[index]) != rules::on(&other.rules, &table[index]);
        }
        self.code(index) != other.code(index)
    }

    /// The fields whose value or rules differ in `other`.
    pub(super) fn differences(&self, other: &Self, table: &[FieldInfo]) -> Fields {
        let indices = 0..table.len();
        (indices.filter(|&index| self.differs(other, index, table))).collect()
    }

    /// This state, with the fields of `memory` as they were then.
    pub(super) fn with(&self, memory: &Memory, table: &[FieldInfo]) -> Self {
        let mut next = self.clone();
        let earlier = &memory.state;
        for &index in &memory.fields {
            let bits = earlier.values.bytes.iter().zip(&table[index].mask);
            for (byte, (old, mask)) in next.values.bytes.iter_mut().zip(bits) {
                *byte = *byte & !mask | old & mask;
            }
            if let Some(code) = next.values.codes.get_mut(index) {
                *code = earlier.code(index);
            }
        }
        // Rules apply in order, so those that come back take their old places.
        let recalled =
            |rule: &str| (memory.fields.iter()).any(|&it| rules::is_on(rule, &table[it]));
        let mut others = self.rules.iter().filter(|rule| !recalled(rule));
        next.rules.clear();
        for rule in &earlier.rules {
            let rule = if recalled(rule) {
                Some(rule)
            } else {
                others.next()
            };
            next.rules.extend(rule.cloned());
        }
        next.rules.extend(others.cloned());
        next
    }
}

/// The earlier values or rules of some fields.
#[derive(Clone)]
pub(super) struct Memory {
    pub(super) state: State,
    pub(super) fields: Fields,
}

impl Memory {
    /// Merges two memories. Where both have a field, `earlier` wins.
    pub(super) fn after(mut self, earlier: Option<Self>, table: &[FieldInfo]) -> Self {
        if let Some(earlier) = earlier {
            self.state = self.state.with(&earlier, table);
            self.fields.extend(earlier.fields);
        }
        self
    }
}

/// What made a change. Changes in a row that have one cause are undone together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// The user's edit, with the number of the run of keys that it belongs to.
    Run(usize),
    /// A remote control, another console or a restart.
    Elsewhere,
}

/// The state before each change, oldest first.
#[derive(Default)]
pub(super) struct History(Vec<(Cause, Memory)>);

impl History {
    pub(super) fn record(&mut self, cause: Cause, before: Memory, table: &[FieldInfo]) {
        let earlier = self.0.pop_if(|last| last.0 == cause).map(|last| last.1);
        self.0.push((cause, before.after(earlier, table)));
    }

    /// Leaves `fields` to the firmware from now on.
    pub(super) fn forget(&mut self, fields: &Fields) {
        for (_, memory) in &mut self.0 {
            memory.fields.retain(|index| !fields.contains(index));
        }
    }

    /// The state `now` with its last `count` changes undone, and the number of changes that remain.
    ///
    /// A change that had no effect does not count. Undoing stops after a change of a hazard, because
    /// the user must confirm each of those.
    pub(super) fn undone(&self, now: &State, count: usize, table: &[FieldInfo]) -> (State, usize) {
        let mut state = now.clone();
        let mut undone = 0;
        for (left, (_, memory)) in self.0.iter().enumerate().rev() {
            let earlier = state.with(memory, table);
            let changed = earlier.differences(&state, table);
            let hazard = changed.iter().any(|&index| table[index].guard().is_some());
            state = earlier;
            undone += usize::from(!changed.is_empty());
            if undone == count || hazard {
                return (state, left);
            }
        }
        (state, 0)
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    /// The state `now` with every change undone. Momentary hazards stay, since the user turns one on
    /// to look at the picture.
    pub(super) fn original(&self, now: &State, table: &[FieldInfo]) -> State {
        let memories = self.0.iter().rev().map(|it| &it.1);
        let undone = memories.fold(now.clone(), |state, memory| state.with(memory, table));
        let momentary = (0..table.len()).filter(|&index| table[index].is_momentary());
        let present = Memory {
            state: now.clone(),
            fields: momentary.collect(),
        };
        undone.with(&present, table)
    }
}
