//! Tests of what is hard or slow to bring about through a terminal. The panel's other tests run the
//! binary, in `tests/it/panel`.

use anyhow::Result;
use crossterm::event::{KeyCode, KeyEvent};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use tvproc_an5693k::Settings;

use super::model::{Focus, Panel};
use super::session::Session;
use super::view;
use crate::chips::{ChipName, Job, Supported};
use crate::client::{Client, Local};
use crate::commands::stderr;
use crate::settings::SessionFile;

fn model<C: Supported>() -> Client {
    let link = (C::control().connect)(None, C::DEFAULT).unwrap();
    let settings = crate::settings::Settings::complete(C::DEFAULT);
    let local = Local::new(link, settings, SessionFile::unnamed(&stderr()).into());
    Client::local(local, "model".into())
}

struct Mash;

impl Job for Mash {
    fn run<C: Supported>(self) -> Result<()> {
        use KeyCode::*;
        let mut keys = vec![Up, Down, Enter, Esc];
        keys.extend("++++----<>1u /?é".chars().map(Char));
        let mut random = fastrand::Rng::with_seed(16);
        let mut panel = Panel::new(Session::new(model::<C>())?);
        let bytes = |panel: &Panel| panel.session.set.now.values.bytes.clone();
        for round in 0..300 {
            if panel.focus == Focus::Adjust && random.bool() {
                panel.selected = random.usize(..C::FIELDS.len());
            }
            let leaves = panel.focus != Focus::Adjust && random.bool();
            let key = if leaves {
                Enter
            } else {
                keys[random.usize(..keys.len())]
            };
            panel.press(&vec![key.into(); random.usize(1..4)]);
            panel.unseen = false;
            assert_eq!(panel.session.hazards(), [""; 0]);
            if round % 20 == 0 {
                let size = TestBackend::new(random.u16(..90), random.u16(..26));
                Terminal::new(size)?.draw(|it| view::draw(it, &panel, &mut Default::default()))?;
            }
        }
        panel.session.unflip()?;
        let edited = bytes(&panel);
        assert_ne!(edited, C::DEFAULT.bytes());
        panel.session.flip()?;
        assert_eq!(bytes(&panel), C::DEFAULT.bytes());
        panel.session.flip()?;
        assert_eq!(bytes(&panel), edited);
        while panel.session.undo(1, false).is_ok() {}
        assert_eq!(bytes(&panel), C::DEFAULT.bytes());
        Ok(())
    }
}

#[test]
fn random_keys_reach_no_hazard_and_can_all_be_flipped_and_undone() {
    for chip in ChipName::ALL {
        chip.run(Mash).unwrap();
    }
}

#[test]
fn a_key_pressed_before_the_question_does_not_answer_it() {
    let mut panel = Panel::new(Session::new(model::<Settings>()).unwrap());
    let yes = KeyCode::Char('y');
    panel.press(&[KeyCode::End, KeyCode::Right, yes].map(KeyEvent::from));
    assert!(matches!(panel.focus, Focus::Consent(_)) && panel.session.hazards().is_empty());
    panel.unseen = false;
    panel.press(&[yes.into()]);
    assert_eq!(panel.session.hazards(), ["service_mode = on"]);
}

/// The test starts itself again in a pseudo-terminal, and there runs a panel that cannot draw.
#[test]
#[cfg(target_os = "linux")]
fn a_panic_gives_back_the_terminal_and_ends_the_hazard() {
    use std::env;
    use std::io::Read;

    const INSIDE: &str = "TVPROC_TEST_PANIC";
    if env::var_os(INSIDE).is_some() {
        let mut client = model::<Settings>();
        client.set("service_mode", 1, true).unwrap();
        return super::run_with(|_| Ok(client), |_, _, _| panic!("in the view"), &stderr())
            .unwrap();
    }
    let (mut pty, pts) = pty_process::blocking::open().unwrap();
    pty.resize(pty_process::Size::new(24, 80)).unwrap();
    let mut child = pty_process::blocking::Command::new(env::current_exe().unwrap())
        .args(["a_panic_gives_back_the_terminal", "--nocapture"])
        .env(INSIDE, "1")
        .spawn(pts)
        .unwrap();
    let mut output = Vec::new();
    // On Linux the end of a pseudo-terminal's output is an error.
    let _ = pty.read_to_end(&mut output);
    assert!(!child.wait().unwrap().success());

    let output = String::from_utf8_lossy(&output);
    let (_, after) = output.split_once("\x1b[?1049l").expect(&output);
    // Only a terminal that has left raw mode adds the carriage returns.
    assert!(after.contains("in the view\r\n"), "{after}");
    assert!(
        after.contains("service_mode = on was undone\r\n"),
        "{after}"
    );
}
