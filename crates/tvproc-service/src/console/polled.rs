//! The console on an `embedded-io` port.

use embedded_io::{Read, ReadReady, Write, WriteReady};

use super::host::Host;
use super::session::{Activity, BYTES_PER_CALL, Console};
use super::typed::Typed;

enum Input {
    Byte(u8),
    NotYet,
    Ended,
}

impl Console {
    /// Moves at most 64 bytes, and runs at most one command or prepares one line of a listing.
    ///
    /// It reads or writes one byte at a time, only when the port says that it is ready, and never
    /// flushes. It reads nothing while a reply is going out.
    ///
    /// Some ports hand over the first byte after an overrun, and report the error at the next read.
    /// So after the end of a line it reads once more, if the port is ready, before the line runs.
    /// The port must count a waiting error as ready: `rp2040-hal` 0.12's `UartPeripheral` does, and
    /// its split `Reader` does not.
    ///
    /// # Errors
    ///
    /// The port's error. Polling may go on: no output is lost, and a line that may have lost a byte
    /// is refused.
    pub fn poll<P, H>(&mut self, port: &mut P, host: &mut H) -> Result<Activity, P::Error>
    where
        P: Read + ReadReady + Write + WriteReady,
        H: Host,
    {
        self.work(&mut Typed(host));
        // One byte is kept for the read after the end of a line.
        for _ in 0..BYTES_PER_CALL - 1 {
            if let Some(&byte) = self.output().first() {
                if !port.write_ready()? || port.write(&[byte])? == 0 {
                    break;
                }
                self.consume(1);
            } else if self.wants_input() {
                match self.read(port)? {
                    Input::Byte(byte) => self.push(byte, H::MAX_LINE),
                    Input::NotYet => return Ok(self.activity()),
                    Input::Ended => return Ok(self.end_input()),
                }
                if self.has_line() {
                    self.read_ahead(port)?;
                }
            } else {
                break;
            }
        }
        Ok(Activity::Busy)
    }

    fn read_ahead<P: Read + ReadReady>(&mut self, port: &mut P) -> Result<(), P::Error> {
        if let Input::Byte(byte) = self.read(port)? {
            self.ahead = Some(byte);
        }
        Ok(())
    }

    fn read<P: Read + ReadReady>(&mut self, port: &mut P) -> Result<Input, P::Error> {
        match self.ahead.take() {
            Some(byte) => Ok(Input::Byte(byte)),
            None => read_byte(port).inspect_err(|_| self.input_lost()),
        }
    }
}

fn read_byte<P: Read + ReadReady>(port: &mut P) -> Result<Input, P::Error> {
    if !port.read_ready()? {
        return Ok(Input::NotYet);
    }
    let mut byte = [0];
    Ok(match port.read(&mut byte)? {
        0 => Input::Ended,
        _ => Input::Byte(byte[0]),
    })
}
