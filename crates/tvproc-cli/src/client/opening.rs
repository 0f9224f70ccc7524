//! Opening a serial port and setting its speed, which Linux, macOS and Windows each do their own way.

use anyhow::{Error, Result, anyhow};
use serialport::SerialPort;

/// The settings of a port, apart from its data.
pub(super) trait Line {
    fn set_rate(&mut self, rate: u32) -> serialport::Result<()>;

    /// Raises DTR, by which the adapter knows that someone reads its output.
    fn raise_dtr(&mut self) -> serialport::Result<()>;
}

impl Line for Box<dyn SerialPort> {
    fn set_rate(&mut self, rate: u32) -> serialport::Result<()> {
        self.set_baud_rate(rate)
    }

    fn raise_dtr(&mut self) -> serialport::Result<()> {
        self.write_data_terminal_ready(true)
    }
}

/// Opens a port, which is ready once [`set_speed`] has been called.
pub(super) fn open(name: &str, rate: u32) -> Result<Box<dyn SerialPort>> {
    let builder = serialport::new(name, opening_rate(std::env::consts::OS, rate));
    open_locked(builder).map_err(explain)
}

/// On macOS a pseudo-terminal refuses any rate, and 0 leaves the rate alone. Elsewhere 0 hangs up
/// or is invalid.
fn opening_rate(system: &str, rate: u32) -> u32 {
    if system == "macos" { 0 } else { rate }
}

/// Sets the speed, and then raises DTR. Windows drops DTR whenever the speed is set.
pub(super) fn set_speed(line: &mut impl Line, rate: u32) -> Result<()> {
    let speed = line.set_rate(rate);
    match line.raise_dtr() {
        Ok(()) => speed.map_err(explain),
        // A port without modem lines is a pseudo-terminal, which works at any speed.
        Err(_) => Ok(()),
    }
}

/// Keeps the lock that turns away a second tvproc, and gives up the terminal's exclusive flag,
/// which on a pseudo-terminal would outlive this process.
#[cfg(unix)]
fn open_locked(builder: serialport::SerialPortBuilder) -> serialport::Result<Box<dyn SerialPort>> {
    let mut port = builder.open_native()?;
    port.set_exclusive(false)?;
    Ok(Box::new(port))
}

#[cfg(not(unix))]
fn open_locked(builder: serialport::SerialPortBuilder) -> serialport::Result<Box<dyn SerialPort>> {
    builder.open()
}

fn explain(error: serialport::Error) -> Error {
    use std::io::ErrorKind::{NotFound, PermissionDenied};

    use serialport::ErrorKind::{Io, NoDevice};
    let cause = match error.kind() {
        Io(NotFound) => "no such device; `--port auto` finds the adapter or lists the ports",
        Io(PermissionDenied) => {
            "permission denied; join the group that owns the device, usually dialout or uucp"
        }
        NoDevice if cfg!(windows) => "no such port, or another program has it open",
        NoDevice => "another program has the port open",
        _ => return anyhow!("this is not a serial port that can be used ({error})"),
    };
    anyhow!(cause)
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;

    /// A port as the source of serialport 4.10 treats it on each system.
    #[derive(Debug)]
    struct Mock {
        system: &'static str,
        is_pty: bool,
        rate: u32,
        dtr: bool,
    }

    fn refused() -> serialport::Result<()> {
        Err(serialport::Error::new(
            serialport::ErrorKind::Unknown,
            "refused",
        ))
    }

    impl Mock {
        fn open(system: &'static str, is_pty: bool) -> Self {
            let mut port = Self {
                system,
                is_pty,
                rate: 9600,
                dtr: false,
            };
            match opening_rate(system, 38_400) {
                // posix/termios.rs sets no speed then.
                0 if system == "macos" => {}
                rate => port.set_rate(rate).expect("the port opens"),
            }
            port
        }
    }

    impl Line for Mock {
        fn set_rate(&mut self, rate: u32) -> serialport::Result<()> {
            // posix/termios.rs: the ioctl IOSSIOSPEED fails on a pseudo-terminal.
            if self.system == "macos" && self.is_pty || !(1..=3_000_000).contains(&rate) {
                return refused();
            }
            // windows/com.rs writes the whole DCB again, in which windows/dcb.rs has disabled DTR.
            if self.system == "windows" {
                self.dtr = false;
            }
            self.rate = rate;
            Ok(())
        }

        fn raise_dtr(&mut self) -> serialport::Result<()> {
            if self.is_pty {
                return refused();
            }
            self.dtr = true;
            Ok(())
        }
    }

    #[test]
    fn a_real_port_has_dtr_at_each_speed_on_every_system() {
        for system in ["linux", "macos", "windows"] {
            let mut port = Mock::open(system, false);
            for rate in [38_400, 115_200] {
                set_speed(&mut port, rate).unwrap();
                assert_eq!((port.rate, port.dtr), (rate, true), "{system}");
            }
            assert!(set_speed(&mut port, u32::MAX).is_err(), "{system}");
        }
    }

    #[test]
    fn a_pseudo_terminal_opens_on_linux_and_macos() {
        for system in ["linux", "macos"] {
            set_speed(&mut Mock::open(system, true), 115_200).unwrap();
        }
    }

    // The tests of the binary may run as root, whom no file refuses.
    #[test]
    fn a_missing_permission_gets_its_remedy() {
        let error = explain(io::Error::from(io::ErrorKind::PermissionDenied).into());
        assert!(
            error
                .to_string()
                .starts_with("permission denied; join the group")
        );
    }
}
