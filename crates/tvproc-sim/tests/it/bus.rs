use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use embedded_hal::delay::DelayNs;
use embedded_hal::i2c::{Error as _, ErrorKind, I2c, NoAcknowledgeSource, Operation};
use embedded_hal_async::i2c::I2c as AsyncI2c;
use tvproc_sim::{An5693k, Bus, Error, Fault, M52775fp, Mc44002, Outcome, Violation};

use crate::{log, ms, write};

fn read(bus: &Bus, address: u8) -> Result<[u8; 2], Error> {
    let mut bytes = [0; 2];
    I2c::read(&mut bus.clone(), address, &mut bytes).map(|()| bytes)
}

#[test]
fn frames_take_their_wire_time() {
    let bus = Bus::new();
    An5693k::new(&bus, 0);
    bus.clock().advance(ms(1));
    write(&bus, 0x45, &[0x03, 0x40]);
    bus.set_speed(50_000).unwrap();
    write(&bus, 0x45, &[0x00, 0x01, 0x02]);
    let times: Vec<_> = bus
        .log()
        .iter()
        .map(|f| (f.start.as_micros(), f.clocks))
        .collect();
    assert_eq!(times, [(1000, 29), (1290, 38)]);
    assert_eq!(bus.clock().now(), Duration::from_micros(2050));
    assert_eq!(log(&bus), ["w2@0x45 0x03 0x40", "w3@0x45 0x00 0x01 0x02"]);
    bus.set_logging(false);
    write(&bus, 0x45, &[0x03, 0x40]);
    assert_eq!(bus.log(), []);
}

#[test]
fn the_clock_only_goes_forwards() {
    let bus = Bus::new();
    let chip = Mc44002::new(&bus, 0);
    bus.clock().clone().delay_ms(5);
    bus.clock().advance_to(ms(2));
    assert_eq!(bus.clock().now(), ms(5));
    for _ in 0..5 {
        bus.clock().advance(Duration::MAX);
    }
    assert!(bus.clock().now() - chip.last_flyback() < ms(24));
}

#[test]
fn chips_answer_only_at_their_address() {
    let mut bus = Bus::new();
    let (an, m) = (An5693k::new(&bus, 0), M52775fp::new(&bus, 0));
    write(&bus, 0x45, &[0x03, 0x11]);
    write(&bus, 0x5D, &[0x05, 0x22]);
    assert_eq!((an.written(), m.written()), (vec![0x03], vec![0x05]));
    bus.take_log();
    let error = I2c::write(&mut bus, 0x44, &[0x85, 0]).unwrap_err();
    assert_eq!(
        error.kind(),
        ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address)
    );
    assert_eq!(log(&bus), ["w0@0x44 # refused at byte 0"]);
}

#[test]
fn bad_input_changes_nothing() {
    let mut bus = Bus::new();
    let chip = An5693k::new(&bus, 0);
    assert_eq!(
        I2c::write(&mut bus, 0x8A, &[0, 0]),
        Err(Error::WideAddress(0x8A))
    );
    assert_eq!(bus.set_speed(0), Err(Error::ZeroSpeed));
    assert_eq!(chip.corrupt(0x0F, 0), Err(Error::NoSuchRegister(0x0F)));
    assert_eq!(chip.register(0x0F), None);
    assert_eq!((bus.log(), bus.clock().now()), (vec![], Duration::ZERO));
}

#[test]
fn adjacent_operations_make_one_frame() {
    let mut bus = Bus::new();
    Mc44002::new(&bus, 0);
    let (mut first, mut second) = ([0], [0]);
    let mut operations = [
        Operation::Write(&[0x77]),
        Operation::Write(&[0xD0]),
        Operation::Read(&mut first),
        Operation::Read(&mut second),
    ];
    I2c::transaction(&mut bus, 0x44, &mut operations).unwrap();
    assert_eq!(
        bus.log().iter().map(|f| f.clocks).collect::<Vec<_>>(),
        [28, 29]
    );
    assert_eq!(log(&bus), ["w2@0x44 0x77 0xd0", "r2@0x44 0x20 0x20"]);
    assert_eq!((first, second, bus.violations()), ([0x20], [0x20], vec![]));
}

#[test]
fn a_refused_byte_leaves_the_earlier_ones_latched() {
    for (byte, latched) in [(0, 0), (1, 0), (2, 0), (3, 1), (4, 2)] {
        let mut bus = Bus::new();
        let chip = An5693k::new(&bus, 0);
        bus.inject(Fault::RefuseByte(byte));
        let result = I2c::write(&mut bus, 0x45, &[0x02, 1, 2, 3]);
        assert_eq!(
            result,
            Err(Error::NoAcknowledge {
                address: 0x45,
                byte
            })
        );
        assert_eq!(chip.written(), [2, 3, 4][..latched]);
        assert_eq!(bus.log()[0].outcome, Outcome::Refused(byte));
        write(&bus, 0x45, &[0x02, 1, 2, 3]);
        assert_eq!(bus.violations(), []);
    }
}

#[test]
fn read_faults_and_a_dead_bus() {
    let bus = Bus::new();
    Mc44002::new(&bus, 0).corrupt(0x77, 0xD0).unwrap();
    bus.inject(Fault::FloatingReads(1));
    assert_eq!(read(&bus, 0x44), Ok([0xFF, 0xFF]));
    assert_eq!(read(&bus, 0x44), Ok([0x20, 0x20]));
    bus.inject(Fault::RefuseByte(4));
    assert!(read(&bus, 0x44).is_ok());
    assert_eq!(
        read(&bus, 0x44),
        Err(Error::BrokenRead {
            address: 0x44,
            byte: 1
        })
    );
    bus.inject(Fault::StuckReads(usize::MAX));
    assert_eq!([read(&bus, 0x44), read(&bus, 0x44)], [Ok([0, 0]); 2]);
    bus.inject(Fault::RefuseAll);
    assert!(read(&bus, 0x44).is_err() && read(&bus, 0x44).is_err());
    bus.clear_faults();
    assert_eq!(read(&bus, 0x44), Ok([0x20, 0x20]));
    assert_eq!(bus.violations(), []);
}

#[test]
fn a_dropped_write_is_acknowledged_and_lost() {
    let bus = Bus::new();
    let chip = An5693k::new(&bus, 0);
    bus.inject(Fault::DropWrite(1));
    for sub_address in 0..3 {
        write(&bus, 0x45, &[sub_address, 0x40]);
    }
    assert_eq!(chip.written(), [0, 2]);
    assert_eq!(log(&bus)[1], "w2@0x45 0x01 0x40 # dropped");
}

#[test]
fn power_on_state_follows_the_seed() {
    let registers = |seed| An5693k::new(&Bus::new(), seed).registers();
    assert_eq!(registers(1), registers(1));
    assert_ne!(registers(1), registers(2));

    let mut bus = Bus::new();
    let chip = An5693k::new(&bus, 1);
    write(&bus, 0x45, &[0; 16]);
    chip.power_on();
    assert!(chip.is_loaded());
    chip.power_off();
    assert!(I2c::write(&mut bus, 0x45, &[0, 0]).is_err());
    chip.power_on();
    assert_eq!(chip.written(), []);
    assert!(chip.registers().values().any(|&value| value != 0));
}

#[test]
fn protocol_violations_are_typed_and_bounded() {
    let mut bus = Bus::new();
    let (an, mc) = (An5693k::new(&bus, 0), Mc44002::new(&bus, 0));
    write(&bus, 0x45, &[]);
    write(&bus, 0x45, &[0x0E, 1, 2, 3]);
    write(&bus, 0x45, &[0x0F, 1]);
    write(&bus, 0x45, &[0x03]);
    assert!(read(&bus, 0x45).is_err());
    write(&bus, 0x44, &[0x77, 1, 2]);
    write(&bus, 0x44, &[0x76, 1]);
    I2c::read(&mut bus, 0x44, &mut [0; 1]).unwrap();
    I2c::read(&mut bus, 0x44, &mut [0; 4]).unwrap();
    bus.set_speed(400_000).unwrap();
    write(&bus, 0x44, &[0x77, 1]);
    assert_eq!((an.written(), mc.written()), (vec![0x0E], vec![0x77]));
    assert_eq!(
        bus.violations(),
        [
            Violation::BurstPastEnd,
            Violation::UnknownSubAddress(0x0F),
            Violation::ShortFrame,
            Violation::ReadOfWriteOnly,
            Violation::NoAutoIncrement,
            Violation::UnknownSubAddress(0x76),
            Violation::ShortFrame,
            Violation::LongRead,
            Violation::TooFast(400_000),
        ]
    );
    for _ in 0..2000 {
        write(&bus, 0x44, &[0x77, 1]);
    }
    assert_eq!(mc.take_violations().len(), 1024);
    assert_eq!(mc.violations(), []);
}

#[derive(Default)]
struct Wakes(AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, Relaxed);
    }
}

#[test]
fn a_future_can_be_dropped_at_every_byte() {
    let cases = [
        (1, 0, None),
        (2, 0, Some("w0@0x45 # cancelled")),
        (3, 0, Some("w1@0x45 0x02 # cancelled")),
        (4, 1, Some("w2@0x45 0x02 0x10 # cancelled")),
        (5, 2, Some("w3@0x45 0x02 0x10 0x20 # cancelled")),
        (6, 2, Some("w3@0x45 0x02 0x10 0x20")),
    ];
    for (polls, latched, frame) in cases {
        let mut bus = Bus::new();
        let chip = An5693k::new(&bus, 0);
        let wakes = Arc::new(Wakes::default());
        let waker = Waker::from(wakes.clone());
        {
            let mut future = pin!(AsyncI2c::write(&mut bus, 0x45, &[0x02, 0x10, 0x20]));
            for poll in 1..=polls {
                let expected = if poll == 6 {
                    Poll::Ready(Ok(()))
                } else {
                    Poll::Pending
                };
                assert_eq!(
                    future.as_mut().poll(&mut Context::from_waker(&waker)),
                    expected
                );
            }
        }
        assert_eq!(wakes.0.load(Relaxed), polls.min(5));
        assert_eq!(chip.written(), [2, 3][..latched]);
        assert_eq!(log(&bus), frame.as_slice());
        write(&bus, 0x45, &[0x00, 0x00]);
        assert_eq!(bus.violations(), []);
    }
}

#[test]
fn transfers_take_turns() {
    let bus = Bus::new();
    An5693k::new(&bus, 0);
    let (mut a, mut b) = (bus.clone(), bus.clone());
    let mut first = pin!(AsyncI2c::write(&mut a, 0x45, &[0x00, 0x01]));
    let mut second = pin!(AsyncI2c::write(&mut b, 0x45, &[0x02, 0x03]));
    let context = &mut Context::from_waker(Waker::noop());
    while first.as_mut().poll(context).is_pending() {
        assert!(second.as_mut().poll(context).is_pending());
        assert_eq!(
            I2c::write(&mut bus.clone(), 0x45, &[0, 0]),
            Err(Error::Busy)
        );
    }
    while second.as_mut().poll(context).is_pending() {}
    assert_eq!(log(&bus), ["w2@0x45 0x00 0x01", "w2@0x45 0x02 0x03"]);
}
