//! The chassis console, on a UART that takes its time and can overrun.

use anyhow::{Result, ensure};
use tvproc_emulator::{Television, ms};

fn in_standby() -> Result<Television> {
    let mut set = Television::new(&[])?;
    set.run(ms(50))?;
    set.ask("set contrast 21", "contrast = 21")?;
    Ok(set)
}

/// The console reads nothing while it prints the help, so the 32-byte FIFO takes all but the last
/// digit of a pasted line. The Enter that follows is the first byte after the overrun.
#[test]
fn overrun() -> Result<()> {
    let mut set = in_standby()?;
    set.pico.type_line("help")?;
    set.run(ms(20))?;
    set.pico.type_text(&format!("{:>33}", "set contrast 45"))?;
    set.run(ms(500))?;
    let echoed = &set.pico.printed;
    ensure!(echoed.ends_with("set contrast 4"), "no overrun: {echoed:?}");
    set.ask("", "error: the port lost part of the line")?;
    // The console cannot tell on which side of the Enter the loss was, so it distrusts the next line.
    set.ask("", "> ")?;
    set.ask("get contrast", "contrast = 21")?;
    set.ask("set contrast 45", "contrast = 45")?;
    Ok(())
}

/// The running set answers the requests that `tvproc panel` and `--port` send.
#[test]
fn requests() -> Result<()> {
    let mut set = in_standby()?;
    set.ask("on", "ok")?;
    set.wait_for_picture()?;
    let (_, on) = set.supply();
    let mut request = |command: &str, expected: &str| {
        set.pico.printed.clear();
        set.pico.type_line(&format!("@7 {command}"))?;
        set.wait("answer", ms(3000), |set| {
            set.pico.printed.ends_with("@7 ok\r\n> ")
        })?;
        let answer = set.pico.printed.clone();
        ensure!(answer.contains(expected), "{command}: {answer:?}");
        Ok(answer)
    };
    request(".hello", "chip = mc44002")?;
    let fields = request(".fields", "field contrast 63")?;
    let values = request(".values", "codes = ")?;
    let bytes = values
        .lines()
        .find_map(|line| line.strip_prefix("bytes = "));
    request("set contrast 63", "contrast = 63")?;
    request(&format!(".load {}", bytes.unwrap_or_default()), "@7 begin")?;
    request("get contrast", "contrast = 21")?;
    let status = request("status", "state = Running")?;
    ensure!(
        status.contains("}\r\n"),
        "the flags are cut short: {status:?}"
    );
    request("save", "saved")?;
    ensure!(set.supply() == (true, on), "the set did not keep running");
    set.pico.wire.audit()?;
    println!(
        "a program read {} fields, loaded settings and saved them while the set ran",
        fields.matches("\nfield ").count()
    );
    Ok(())
}
