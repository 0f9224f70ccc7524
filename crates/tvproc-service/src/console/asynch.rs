//! The console on an `embedded-io-async` port.

use embassy_futures::yield_now;
use embedded_io_async::{Read, Write};

use super::host::Host;
use super::session::{Activity, Console};
use super::typed::Typed;

impl Console {
    /// Does one step: it sends what waits, runs a command, or awaits a byte. Call it in a loop.
    ///
    /// The port should buffer its input, since nothing is read during an answer, and must report an
    /// error before the bytes that follow it. Dropping the future loses nothing if the port's own
    /// futures lose nothing, so it can be raced with a timer.
    ///
    /// While the outcome of a save is awaited it only yields, so that the caller or another task
    /// can go on with the save. Input then waits in the port.
    ///
    /// ```
    /// use embedded_io_async::{Read, Write};
    /// use tvproc_service::{Activity, Console, Host};
    ///
    /// async fn run(mut uart: impl Read + Write, mut set: impl Host) {
    ///     let mut console = Console::new().with_echo(true);
    ///     while !matches!(console.serve(&mut uart, &mut set).await, Ok(Activity::Closed)) {
    ///         // An async driver sends here what `Host::apply` has noted.
    ///     }
    /// }
    /// ```
    ///
    /// Needs the `async` feature.
    ///
    /// # Errors
    ///
    /// The port's error. Serving may go on: no output is lost, and a line that may have lost a byte
    /// is refused.
    pub async fn serve<P, H>(&mut self, port: &mut P, host: &mut H) -> Result<Activity, P::Error>
    where
        P: Read + Write,
        H: Host,
    {
        if !self.output().is_empty() {
            let sent = port.write(self.output()).await?;
            self.consume(sent);
            self.unflushed = true;
        } else if self.unflushed && self.wants_input() {
            // Some UARTs never finish a flush that follows no write.
            port.flush().await?;
            self.unflushed = false;
        } else if self.activity() == Activity::Busy {
            self.work(&mut Typed(host));
            yield_now().await;
        } else {
            let mut byte = [0];
            let count = port.read(&mut byte).await;
            match count.inspect_err(|_| self.input_lost())? {
                0 => return Ok(self.end_input()),
                _ => self.push(byte[0], H::MAX_LINE),
            }
        }
        if self.unflushed {
            return Ok(Activity::Busy);
        }
        Ok(self.activity())
    }
}
