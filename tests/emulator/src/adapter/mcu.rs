//! A set's MCU, as the edges that it makes. It ignores clock stretching and acknowledges alike.

use std::time::Duration;

use fastrand::Rng;

/// One change of the MCU's lines: which it releases from then on, and whether it reads SDA just
/// before.
#[derive(Clone, Copy)]
pub struct Edge {
    pub at: Duration,
    pub scl: bool,
    pub sda: bool,
    pub sample: bool,
}

/// Eight bits, and whether the ninth is low.
pub type Byte = (u8, bool);

pub struct Mcu {
    pub edges: Vec<Edge>,
    /// When each frame's start and its stop or repeated start came.
    pub starts: Vec<Duration>,
    pub ends: Vec<Duration>,
    pub now: Duration,
    scl: bool,
    sda: bool,
    /// Makes the clock slow, uneven and noisy.
    chance: Option<Rng>,
}

impl Mcu {
    /// At 100 kHz, with each time as short as I²C allows.
    pub fn fast(now: Duration) -> Self {
        Self {
            edges: Vec::new(),
            starts: Vec::new(),
            ends: Vec::new(),
            now,
            scl: true,
            sda: true,
            chance: None,
        }
    }

    /// At about 5 kHz, with pauses, with spikes of up to 300 ns on either line, and with an SDA that
    /// wanders while SCL is low.
    pub fn erratic(now: Duration, seed: u64) -> Self {
        Self {
            chance: Some(Rng::with_seed(seed)),
            ..Self::fast(now)
        }
    }

    /// A write that leaves the acknowledges to the bus.
    pub fn write(&mut self, address: u8, bytes: &[u8]) -> &mut Self {
        let all = [address << 1].into_iter().chain(bytes.iter().copied());
        self.frame(all.map(|byte| (byte, false)))
    }

    pub fn read(&mut self, address: u8, count: usize) -> &mut Self {
        let bytes = (1..=count).map(|nth| (0xff, nth < count));
        self.frame([(address << 1 | 1, false)].into_iter().chain(bytes))
    }

    /// A start, which is a repeated one unless [`stop`](Self::stop) came last, and these bytes. The
    /// MCU also plays a device where it holds a ninth bit low.
    pub fn frame(&mut self, bytes: impl IntoIterator<Item = Byte>) -> &mut Self {
        if !self.scl {
            self.rise_with(true, false);
            self.wait(4700);
            self.ends.push(self.now);
        }
        self.starts.push(self.now);
        self.set(true, false, false);
        self.wait(4000);
        self.set(false, false, false);
        for (value, acknowledged) in bytes {
            for index in (0..8).rev() {
                self.bit(value >> index & 1 != 0, true);
            }
            self.bit(!acknowledged, true);
        }
        self
    }

    pub fn bit(&mut self, sda: bool, sample: bool) -> &mut Self {
        self.rise_with(sda, sample);
        self.wait(5300);
        self.set(false, sda, false);
        self
    }

    pub fn stop(&mut self) -> &mut Self {
        self.rise_with(false, false);
        self.wait(4000);
        self.ends.push(self.now);
        self.set(true, true, false);
        self.wait(4700);
        self
    }

    /// Lets go of both lines without a stop, as an MCU does that is reset.
    pub fn give_up(&mut self) -> &mut Self {
        self.rise_with(true, false);
        self
    }

    pub fn pause(&mut self, span: Duration) -> &mut Self {
        self.now += span;
        self
    }

    /// SDA moves at the very moment that SCL has fallen.
    fn rise_with(&mut self, sda: bool, sample: bool) {
        if self.chance.as_mut().is_some_and(Rng::bool) {
            self.set(false, !sda, false);
            self.now += Duration::from_micros(10);
        }
        self.set(false, sda, false);
        self.wait(4700);
        self.set(true, sda, sample);
    }

    fn wait(&mut self, least_nanos: u64) {
        let Some(mut chance) = self.chance.take() else {
            return self.now += Duration::from_nanos(least_nanos);
        };
        let longest = if chance.u8(..50) == 0 {
            3_000_000
        } else {
            140_000
        };
        let span = chance.u64(least_nanos..longest);
        let end = self.now + Duration::from_nanos(span);
        if chance.u8(..3) == 0 {
            let (scl, sda, on_scl) = (self.scl, self.sda, chance.bool());
            // Half of them ring straight after the edge.
            let latest = if chance.bool() { 1000 } else { span - 1000 };
            self.now += Duration::from_nanos(chance.u64(10..latest));
            self.set(scl ^ on_scl, sda ^ !on_scl, false);
            self.now += Duration::from_nanos(chance.u64(20..=300));
            self.set(scl, sda, false);
        }
        self.now = end;
        self.chance = Some(chance);
    }

    fn set(&mut self, scl: bool, sda: bool, sample: bool) {
        self.scl = scl;
        self.sda = sda;
        let at = self.now;
        self.edges.push(Edge {
            at,
            scl,
            sda,
            sample,
        });
    }
}
