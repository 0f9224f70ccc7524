//! The async transport.

use embassy_futures::block_on;
use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::Transaction;
use tvproc_core::map::{Command, Frame, Image};
use tvproc_core::{Error, Level, Refused, Registers, SubAddress};

use crate::driver::Script;
use crate::toys::{ADDRESS, Ready, Sparse, acked, failed, loaded};

#[test]
fn each_method_sends_its_frames() {
    let frames = [
        [2, 0],
        [3, 1],
        [2, 0],
        [3, 1],
        [7, 0],
        [2, 0],
        [0xf0, 0],
        [0xf0, 1],
    ];
    loaded(Sparse::DEFAULT, &frames.map(|frame| acked(&frame)), |tv| {
        block_on(tv.update_async(|s| s.set_a(Level::MIN))).unwrap();
        block_on(tv.try_update_async(|s| s.set_register(SubAddress(3), 1))).unwrap();
        block_on(tv.resync_async()).unwrap();
        block_on(tv.refresh_async(1)).unwrap();
        let script = Script(|sent, _: &mut Image<Sparse>| {
            (sent < 2).then(|| Frame::byte(SubAddress(0xf0), sent as u8, 0))
        });
        block_on(tv.command_async(script)).unwrap();
    });
}

#[test]
fn an_unpolled_edit_is_kept_and_a_failure_retried() {
    loaded(Sparse::DEFAULT, &[failed(&[2, 0]), acked(&[2, 0])], |tv| {
        drop(tv.update_async(|s| s.set_a(Level::MIN)));
        let refused = block_on(tv.try_update_async(|_| Err(Refused::Conflict("no"))));
        assert_eq!(refused, Err(Error::Refused(Refused::Conflict("no"))));
        block_on(tv.flush_async()).unwrap_err();
        block_on(tv.flush_async()).unwrap();
    });
}

/// Makes the first register pending, unless it has a refusal to give.
struct Begin(Result<(), Refused>);

impl Command<Sparse> for Begin {
    fn begin(&mut self, image: &mut Image<Sparse>) -> Result<(), Refused> {
        self.0.map(|()| image.invalidate(1))
    }

    fn next_frame(&mut self, sent: usize, _: &mut Image<Sparse>) -> Option<Frame<'_>> {
        (sent == 0).then(|| Frame::byte(SubAddress(0xf0), 0, 0))
    }
}

#[test]
fn a_command_begins_before_its_future_is_polled() {
    loaded(Sparse::DEFAULT, &[acked(&[2, 0x0a])], |tv| {
        drop(tv.command_async(Begin(Ok(()))));
        assert!(!tv.is_synced());
        block_on(tv.flush_async()).unwrap();
    });
}

#[test]
fn a_command_that_cannot_begin_sends_nothing() {
    let why = Refused::Conflict("no");
    loaded(Sparse::DEFAULT, &[], |tv| {
        assert_eq!(block_on(tv.command_async(Begin(Err(why)))), Err(why.into()));
        assert_eq!(tv.command(Begin(Err(why))), Err(why.into()));
    });
}

#[test]
fn the_status_is_read_and_checked() {
    let read = |bytes: [u8; 2]| Transaction::read(ADDRESS, bytes.to_vec());
    let frames = [
        read([0xa5, 7]),
        read([0; 2]),
        read([0xa5, 7]).with_error(ErrorKind::Bus),
    ];
    loaded(Sparse::DEFAULT, &frames, |tv| {
        assert_eq!(block_on(tv.status_async()), Ok(Ready(7)));
        assert_eq!(
            block_on(tv.status_async()),
            Err(Error::InvalidStatus([0; 2]))
        );
        assert_eq!(
            block_on(tv.status_async()),
            Err(Error::Read(ErrorKind::Bus))
        );
    });
}
