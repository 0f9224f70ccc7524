//! The async transport.

use embassy_futures::block_on;
use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::Transaction;
use tvproc_core::map::{Frame, Image};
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
