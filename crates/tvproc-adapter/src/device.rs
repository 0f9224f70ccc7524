//! What outlasts a change of chip or mode: the store and the watchdog.

use tvproc_service::{Failed, Mode, Reply, Saved};

use crate::hardware::Watchdog;
use crate::record::Bytes;
use crate::store::{Error, Store};

pub(crate) struct Device<'a> {
    store: Store<'a>,
    watchdog: &'a mut dyn Watchdog,
    /// Why the stored choices are not in use. The next save clears it.
    pub(crate) unloaded: Option<Error>,
}

impl<'a> Device<'a> {
    pub(crate) fn new(store: Store<'a>, watchdog: &'a mut dyn Watchdog) -> Self {
        Self {
            unloaded: store.load().err(),
            store,
            watchdog,
        }
    }

    pub(crate) fn feed_watchdog(&mut self) {
        self.watchdog.feed();
    }

    pub(crate) fn save(
        &mut self,
        record: &Bytes,
        overwrite: bool,
        reply: &mut Reply,
    ) -> Result<Saved, Failed> {
        if self.unloaded == Some(Error::Foreign) && !overwrite {
            return Err(reply.fail(Error::Foreign));
        }
        self.watchdog.set_saving(true);
        let saved = self.store.save(record);
        self.watchdog.set_saving(false);
        let saved = saved.map_err(|error| reply.fail(error))?;
        self.unloaded = None;
        Ok(saved)
    }

    /// Writes the flash as a save does, but leaves the stored record alone.
    pub(crate) fn rehearse_save(&mut self) -> Result<(), Error> {
        self.watchdog.set_saving(true);
        let outcome = self.store.rehearse_save();
        self.watchdog.set_saving(false);
        outcome
    }

    pub(crate) fn status(&self, mode: Mode, reply: &mut Reply) {
        if let Some(error) = self.unloaded {
            // In `listen`, the error is the reason for that mode. In another, it only means "not saved".
            let key = if mode == Mode::Listen {
                "reason"
            } else {
                "unsaved"
            };
            reply.line(format_args!("{key} = {error}"));
        }
        if self.watchdog.has_fired() {
            reply.line("reset = by the watchdog");
        }
    }
}
