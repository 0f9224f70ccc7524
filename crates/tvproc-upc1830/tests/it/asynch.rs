//! The async twins.

use std::cell::RefCell;
use std::convert::Infallible;

use embassy_futures::{block_on, poll_once, yield_now};
use tvproc_upc1830::voltage::Dac;
use tvproc_upc1830::*;

use crate::support::{chip, code, millivolts, wired};

#[test]
fn blocking_and_async_do_the_same() {
    let (chip_a, chip_b) = (chip(), chip());
    let (mut a, mut b) = (wired(&chip_a, 5000), wired(&chip_b, 5000));
    let same = |blocking, asynchronous, writes| {
        assert_eq!(blocking, asynchronous);
        assert_eq!(millivolts(&chip_a), millivolts(&chip_b));
        assert_eq!([chip_a.writes(), chip_b.writes()], [writes; 2]);
    };
    let yc = |s: &mut Settings| s.set_input_format(InputFormat::Yc);
    let ntsc = |s: &mut Settings| s.set_standard(Standard::Ntsc);
    let secam = |s: &mut Settings| s.set_standard(Standard::Secam);

    same(a.flush(), block_on(b.flush_async()), 8);
    same(a.update(yc), block_on(b.update_async(yc)), 9);
    same(a.try_update(secam), block_on(b.try_update_async(secam)), 9);
    chip_a.refuse_write(1);
    chip_b.refuse_write(1);
    same(a.try_update(ntsc), block_on(b.try_update_async(ntsc)), 10);
    same(a.flush(), block_on(b.flush_async()), 12);
    same(a.resync(), block_on(b.resync_async()), 20);
}

#[test]
fn a_dropped_future_loses_nothing() {
    let log = RefCell::new(Vec::new());
    let dac = Dac::new_async(5000, async |millivolts| {
        log.borrow_mut().push(millivolts);
        yield_now().await;
        Ok::<_, Infallible>(())
    });
    let mut tv = Upc1830::new(Pins::new(5000).with(Pin::Contrast, dac));
    block_on(tv.flush_async()).unwrap();

    // Never polled: the edit is kept.
    drop(tv.update_async(|s| s.set_contrast(code(50))));
    assert!(!tv.is_synced());
    block_on(tv.flush_async()).unwrap();

    // Dropped inside the write: the pin is unknown, so its old value goes out again.
    assert!(poll_once(tv.update_async(|s| s.set_contrast(code(60)))).is_pending());
    block_on(tv.update_async(|s| s.set_contrast(code(50)))).unwrap();
    assert_eq!(*log.borrow(), [2500, 1000, 1200, 1000]);
    assert!(tv.is_synced());
}
