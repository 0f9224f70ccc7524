//! `cargo xtask emulate --console`: the chassis example's serial port on standard input and output.

use std::io::{self, Read, Write};
use std::sync::mpsc::{self, TryRecvError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use tvproc_emulator::{CHARACTER, Television, ms};

/// Runs no faster than a real set, until the input has ended and the console has been quiet
/// for longer than a save takes.
fn main() -> Result<()> {
    let (sender, typed) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = io::stdin().lock().bytes().map_while(Result::ok);
        bytes.try_for_each(|byte| sender.send(byte))
    });

    let mut set = Television::new(&[])?;
    set.run(ms(50))?;
    let start = Instant::now();
    let mut last_output = Duration::ZERO;
    loop {
        if !set.pico.printed.is_empty() {
            io::stdout().write_all(std::mem::take(&mut set.pico.printed).as_bytes())?;
            io::stdout().flush()?;
            last_output = set.pico.now;
        }
        // Piped lines wait for each answer, as they would overrun the UART.
        let silence = set.pico.now - last_output;
        if silence > 20 * CHARACTER {
            let mut line = String::new();
            while !line.ends_with(['\r', '\n']) {
                match typed.try_recv() {
                    Ok(byte) => line.push(char::from(byte)),
                    Err(TryRecvError::Disconnected) if line.is_empty() && silence > ms(2000) => {
                        return Ok(());
                    }
                    Err(_) => break,
                }
            }
            set.pico.type_text(&line)?;
            set.run(CHARACTER * line.len() as u32)?;
        }
        set.run(ms(1))?;
        thread::sleep(set.pico.now.saturating_sub(start.elapsed()));
    }
}
