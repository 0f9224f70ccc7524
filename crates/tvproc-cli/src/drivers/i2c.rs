//! The drivers of the I²C chips.

use std::cell::RefCell;
use std::rc::Rc;

use anyhow::{Result, anyhow};
use embedded_hal::i2c::{self, ErrorKind, ErrorType, I2c, Operation};
use tvproc_capture::{Direction, End, Frame};
use tvproc_core::{Driver, Error, Flags, Registers, ReportsStatus};
use tvproc_sim as sim;

use super::control::{AnyDriver, Control, Sent, Transfer};
use super::status::{self, Status};

/// Puts a chip's model on a bus, with a seed for its power-on state.
type Model<M> = fn(&sim::Bus, u64) -> sim::Chip<M>;
type ReadStatus<C> = fn(&mut Driver<C, Port>) -> Result<Option<Status>, Error<Fault>>;

impl<C: Registers> Control<C> {
    pub(crate) fn i2c<M: 'static>(model: Model<M>) -> Self {
        Self::new(model, |_| Ok(None))
    }

    fn new<M: 'static>(model: Model<M>, status: ReadStatus<C>) -> Self {
        Self {
            flags: None,
            adopt: |settings| *Driver::with_settings((), settings).settings(),
            connect: Box::new(move |device, settings| {
                let transfer = match device {
                    Some(device) => open(device, C::ADDRESS)?,
                    None => simulate(model),
                };
                let sent = Rc::default();
                let port = Port(transfer, Rc::clone(&sent));
                let driver = Driver::with_settings(port, settings);
                Ok(Box::new(OnBus {
                    driver,
                    sent,
                    status,
                }))
            }),
        }
    }
}

impl<C: ReportsStatus> Control<C> {
    pub(crate) fn i2c_with_status<M: 'static>(model: Model<M>) -> Self {
        let status: ReadStatus<C> = |driver| Ok(Some(driver.status()?.flags().collect()));
        Self {
            flags: Some(status::read::<C::Status>),
            ..Self::new(model, status)
        }
    }
}

fn simulate<M>(model: Model<M>) -> Transfer {
    let mut bus = sim::Bus::new();
    bus.set_logging(false);
    model(&bus, 0);
    Box::new(move |address, operation| {
        Ok(bus.transaction(address, std::slice::from_mut(operation))?)
    })
}

#[cfg(target_os = "linux")]
use super::linux::open;

#[cfg(not(target_os = "linux"))]
fn open(_: &std::path::Path, _: u8) -> Result<Transfer> {
    anyhow::bail!("--bus needs Linux, whose i2c-dev it uses")
}

/// A bus that keeps the writes that were acknowledged. The drivers send one frame a transaction.
struct Port(Transfer, Rc<RefCell<Vec<Sent>>>);

#[derive(Debug)]
struct Fault(anyhow::Error);

impl i2c::Error for Fault {
    fn kind(&self) -> ErrorKind {
        ErrorKind::Other
    }
}

impl ErrorType for Port {
    type Error = Fault;
}

impl I2c for Port {
    fn transaction(&mut self, address: u8, operations: &mut [Operation<'_>]) -> Result<(), Fault> {
        for operation in operations {
            (self.0)(address, operation).map_err(Fault)?;
            if let Operation::Write(bytes) = operation {
                self.1.borrow_mut().push(Sent::Frame(Frame {
                    address,
                    direction: Direction::Write,
                    bytes: bytes.to_vec(),
                    time: None,
                    end: End::Complete,
                }));
            }
        }
        Ok(())
    }
}

struct OnBus<C> {
    driver: Driver<C, Port>,
    sent: Rc<RefCell<Vec<Sent>>>,
    status: ReadStatus<C>,
}

impl<C: Registers> AnyDriver<C> for OnBus<C> {
    fn load(&mut self, settings: C) -> Result<()> {
        self.driver.update(|s| *s = settings).map_err(explain)
    }

    fn settings(&self) -> C {
        *self.driver.settings()
    }

    fn is_synced(&self) -> bool {
        self.driver.is_synced()
    }

    fn take_sent(&mut self) -> Vec<Sent> {
        self.sent.take()
    }

    fn status(&mut self) -> Result<Option<Status>> {
        (self.status)(&mut self.driver).map_err(explain)
    }
}

fn explain(error: Error<Fault>) -> anyhow::Error {
    match error {
        Error::Write { sub_address, error } => {
            (error.0).context(format!("writing sub-address {sub_address}"))
        }
        Error::Read(error) => error.0.context("reading the status"),
        other => anyhow!("{other}"),
    }
}
