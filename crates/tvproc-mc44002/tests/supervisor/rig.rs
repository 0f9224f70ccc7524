//! A supervisor on a simulated chassis.

use tvproc_mc44002::part::{Mc44002, Part};
use tvproc_mc44002::supervisor::{Config, Event, State, Supervisor, Tick};
use tvproc_mc44002::{Settings, SettingsOf};
use tvproc_sim::{self as sim, Bus, Direction};

pub(crate) const PAL: sim::Signal = sim::Signal::Colour(sim::Standard::Pal);

pub(crate) struct Rig<P: Part = Mc44002> {
    pub(crate) bus: Bus,
    pub(crate) chip: sim::Mc44002,
    pub(crate) tv: Supervisor<P, Bus>,
}

impl Rig {
    /// In standby, with a PAL signal.
    pub(crate) fn new() -> Self {
        Self::of(Settings::DEFAULT, sim::Mc44002::new)
    }

    /// Running, and decoding PAL.
    pub(crate) fn running() -> Self {
        Self::new().started()
    }
}

impl<P: Part> Rig<P> {
    pub(crate) fn of(settings: SettingsOf<P>, chip: fn(&Bus, u64) -> sim::Mc44002) -> Self {
        let bus = Bus::new();
        let chip = chip(&bus, 7);
        chip.set_signal(PAL);
        let tv = Supervisor::new(bus.clone(), settings);
        Self { bus, chip, tv }
    }

    pub(crate) fn configure(&mut self, edit: impl FnOnce(&mut Config)) {
        let mut config = *self.tv.config();
        edit(&mut config);
        self.tv.set_config(config).unwrap();
    }

    pub(crate) fn started(mut self) -> Self {
        self.tv.start();
        self.run(180);
        assert_eq!(self.tv.state(), State::Running);
        self
    }

    /// One field. The bus's log then holds its frames alone.
    pub(crate) fn tick(&mut self, tick: Tick) -> Vec<Event> {
        self.bus.take_log();
        self.chip.next_field();
        if let Tick::Field(age_us) = tick {
            let age = std::time::Duration::from_micros(age_us.into());
            self.bus.clock().advance(age);
        }
        self.tv.poll(tick).events().collect()
    }

    pub(crate) fn field(&mut self) -> Vec<Event> {
        self.tick(Tick::Field(0))
    }

    pub(crate) fn run(&mut self, fields: usize) -> Vec<Event> {
        (0..fields).flat_map(|_| self.field()).collect()
    }

    /// How many fields it takes to get `event`.
    #[track_caller]
    pub(crate) fn until(&mut self, event: Event) -> usize {
        let fields = (1..1000).find(|_| self.field().contains(&event));
        fields.unwrap_or_else(|| panic!("no {event:?}"))
    }

    /// The last field's writes.
    pub(crate) fn writes(&self) -> Vec<Vec<u8>> {
        let log = self.bus.log().into_iter();
        let writes = log.filter(|frame| frame.direction == Direction::Write);
        writes.map(|frame| frame.bytes).collect()
    }

    /// The sub-addresses of the last field's writes.
    pub(crate) fn written(&self) -> Vec<u8> {
        self.writes().iter().map(|frame| frame[0]).collect()
    }
}

impl<P: Part> Drop for Rig<P> {
    /// No scenario may break a rule of the chip.
    fn drop(&mut self) {
        if !std::thread::panicking() {
            assert_eq!(self.bus.violations(), []);
        }
    }
}
