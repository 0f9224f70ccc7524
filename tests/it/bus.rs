//! The two transports, and a shared bus.

use std::cell::RefCell;

use embedded_hal_bus::i2c::RefCellDevice;
use tvproc_an5693k::An5693k;
use tvproc_m52775fp::M52775fp;
use tvproc_sim::{self as sim, Bus};

use crate::rig::{Modelled, samples};

#[test]
fn two_chips_share_a_bus() {
    let bus = Bus::new();
    let models = (sim::An5693k::new(&bus, 1), sim::M52775fp::new(&bus, 2));
    let shared = RefCell::new(bus.clone());
    let mut first = An5693k::new(RefCellDevice::new(&shared));
    let mut second = M52775fp::new(RefCellDevice::new(&shared));
    for (a, b) in samples().into_iter().zip(samples()) {
        first.update(|s| *s = a).unwrap();
        second.update(|s| *s = b).unwrap();
        first.refresh(3).unwrap();
        assert_eq!(
            (models.0.registers(), models.1.registers()),
            (a.image(), b.image())
        );
    }
    assert_eq!(bus.violations(), []);
}

#[cfg(feature = "async")]
mod transports {
    use embassy_futures::block_on;
    use fastrand::Rng;
    use tvproc_mc44002::{Command, Settings};

    use crate::rig::{Modelled, OnBus, OnPins, Rig, samples, scrambled};

    on_i2c_chips!(blocking_and_async_send_identical_frames);

    fn blocking_and_async_send_identical_frames<C: Modelled>() {
        let mut rng = Rng::with_seed(2);
        let [mut a, mut b] = [(); 2].map(|()| OnBus::new(C::DEFAULT));
        for _ in 0..300 {
            if rng.u8(..4) == 0 {
                let count = rng.usize(..20);
                [&a, &b].iter().for_each(|rig| rig.fail_after(count));
            }
            let next = scrambled(a.settings(), rng.usize(..6), &mut rng);
            let (count, standard) = (
                rng.u8(..6),
                *rng.choice(tvproc_core::Standard::ALL).unwrap(),
            );
            let (edit, select) = (|s: &mut C| *s = next, |s: &mut C| s.set_standard(standard));
            let (blocking, awaited) = match rng.u8(..6) {
                0 => (a.tv.flush(), block_on(b.tv.flush_async())),
                1 => (a.tv.resync(), block_on(b.tv.resync_async())),
                2 => (a.tv.refresh(count), block_on(b.tv.refresh_async(count))),
                3 => (
                    a.tv.try_update(select),
                    block_on(b.tv.try_update_async(select)),
                ),
                _ => (a.tv.update(edit), block_on(b.tv.update_async(edit))),
            };
            assert_eq!((blocking, a.bus.take_log()), (awaited, b.bus.take_log()));
        }
    }

    #[test]
    fn commands_and_status_reads_are_identical() {
        let [mut a, mut b] = [(); 2].map(|()| OnBus::new(Settings::DEFAULT));
        for command in [
            Command::StartDrive,
            Command::ResetPeakFlag,
            Command::StopDrive,
        ] {
            a.tv.command(command).unwrap();
            block_on(b.tv.command_async(command)).unwrap();
            assert_eq!(
                a.tv.status().unwrap(),
                block_on(b.tv.status_async()).unwrap()
            );
            assert_eq!(a.bus.take_log(), b.bus.take_log());
        }
    }

    #[test]
    fn pin_writes_are_identical() {
        let [mut a, mut b] = [(); 2].map(|()| OnPins::new(Default::default()));
        for next in samples() {
            a.tv.update(|s| *s = next).unwrap();
            block_on(b.tv.update_async(|s| *s = next)).unwrap();
            assert_eq!(
                (a.chip.state(), a.take_traffic()),
                (b.chip.state(), b.take_traffic())
            );
            b.assert_in_step();
        }
    }
}
