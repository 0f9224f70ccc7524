//! The terminal's events, with pasted text told apart from keys on every system.
//!
//! A Unix terminal marks a paste, and crossterm reports it as one event. The Windows console gives
//! crossterm a press and a release of a key for each character, so there we know a paste by its speed.

use std::io;
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyModifiers};

/// Keys that come closer together than this were not typed. A held key repeats every 33 ms at most.
const PASTE_GAP: Duration = Duration::from_millis(10);
/// A long paste comes in pieces, so it has ended only after this much silence.
const PASTE_END: Duration = Duration::from_millis(150);

/// Waits for the next events.
pub(super) fn read() -> io::Result<Vec<Event>> {
    let first = event::read()?;
    if !cfg!(windows) {
        return Ok(vec![first]);
    }
    gather_paste(first, |patience| {
        event::poll(patience)?.then(event::read).transpose()
    })
}

/// Turns `first` and what follows it into a paste, if they come too fast to have been typed.
///
/// `next` gives the next event, if one comes within the time that it is given.
fn gather_paste(
    first: Event,
    mut next: impl FnMut(Duration) -> io::Result<Option<Event>>,
) -> io::Result<Vec<Event>> {
    let Some(character) = character_of(&first) else {
        return Ok(vec![first]);
    };
    let mut text = vec![character];
    let mut events = vec![first];
    let mut patience = PASTE_GAP;
    while let Some(event) = next(patience)? {
        if let Some(character) = character_of(&event) {
            text.push(character);
            patience = PASTE_END;
        } else {
            events.push(event);
        }
    }
    if text.len() > 1 {
        events[0] = Event::Paste(String::from_iter(text));
    }
    Ok(events)
}

/// The character that would cause `event` if it were pasted.
fn character_of(event: &Event) -> Option<char> {
    let key = event.as_key_press_event().filter(|key| !is_shortcut(key))?;
    match key.code {
        KeyCode::Char(character) => Some(character),
        KeyCode::Enter => Some('\n'),
        KeyCode::Tab => Some('\t'),
        KeyCode::Backspace => Some('\x08'),
        KeyCode::Esc => Some('\x1b'),
        _ => None,
    }
}

/// Whether Ctrl or Alt is held. Windows reports AltGr, which some layouts need for plain
/// characters, as both.
pub(super) fn is_shortcut(key: &KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL) != key.modifiers.contains(KeyModifiers::ALT)
}

/// Whether `key` is Ctrl-C. On Windows, Caps Lock makes its letter a capital.
pub(super) fn is_interrupt(key: &KeyEvent) -> bool {
    matches!(key.code, KeyCode::Char('c' | 'C')) && key.modifiers == KeyModifiers::CONTROL
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use crossterm::event::KeyEventKind;

    use super::*;

    /// What the panel gets of keys that go down at these milliseconds. As in crossterm 0.29's
    /// `event/sys/windows/parse.rs`, each is a press and a release, and nothing is ever a paste.
    fn on_windows(keys: impl IntoIterator<Item = (u64, KeyEvent)>) -> Vec<Event> {
        let mut console = VecDeque::new();
        for (at, key) in keys {
            let kind = KeyEventKind::Release;
            let strokes = [key, KeyEvent { kind, ..key }];
            console.extend(strokes.map(|key| (Duration::from_millis(at), Event::Key(key))));
        }
        let mut events = Vec::new();
        while let Some((mut now, first)) = console.pop_front() {
            let next = |patience| {
                if console.front().is_none_or(|next| next.0 > now + patience) {
                    return Ok(None);
                }
                let (at, event) = console.pop_front().unwrap();
                now = at;
                Ok(Some(event))
            };
            events.extend(gather_paste(first, next).unwrap());
        }
        events.retain(|event| !event.is_key_release());
        events
    }

    fn key(character: char) -> KeyEvent {
        match character {
            '\n' => KeyCode::Enter.into(),
            _ => KeyCode::Char(character).into(),
        }
    }

    #[test]
    fn a_paste_is_one_event_even_if_it_comes_in_pieces() {
        let times = [0, 0, 1, 1, 90, 90, 200];
        let events = on_windows(times.into_iter().zip("++7\nsqy".chars().map(key)));
        assert_eq!(events, [Event::Paste("++7\nsqy".into())]);
    }

    #[test]
    fn typed_and_held_keys_stay_keys() {
        let keys = || "70\n++++".chars().map(key);
        let events = on_windows((0..).step_by(33).zip(keys()));
        assert!(events.into_iter().eq(keys().map(Event::Key)));
    }

    #[test]
    fn ctrl_c_gets_through_a_paste_with_caps_lock_on() {
        let interrupt = KeyEvent::new(KeyCode::Char('C'), KeyModifiers::CONTROL);
        let events = on_windows([(0, key('+')), (0, key('+')), (1, interrupt)]);
        assert_eq!(events, [Event::Paste("++".into()), Event::Key(interrupt)]);
        assert!(is_interrupt(&interrupt));
    }
}
