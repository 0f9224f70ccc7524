//! What outlasts a change of chip or mode: the store, the watchdog and a description's draft.

use tvproc_service::{Failed, Mode, Reply, Saved};

use crate::choices::Setup;
use crate::description::Draft;
use crate::hardware::Watchdog;
use crate::store::{Description, Error, Store, Stored};

pub(crate) struct Device<'a> {
    store: Store<'a>,
    watchdog: &'a mut dyn Watchdog,
    pub(crate) draft: Draft,
    /// Why the stored choices are not in use. The next save clears it.
    pub(crate) unloaded: Option<Error>,
}

impl<'a> Device<'a> {
    pub(crate) fn new(store: Store<'a>, watchdog: &'a mut dyn Watchdog, draft: Draft) -> Self {
        Self {
            store,
            watchdog,
            draft,
            unloaded: None,
        }
    }

    /// Fills the empty `setup` of the first session.
    pub(crate) fn load(&mut self, setup: &mut Setup) {
        let stored = self.store.load();
        let loaded = stored.and_then(|it| fill(setup, &it, &mut self.draft).ok_or(Error::Foreign));
        self.draft.end();
        if let Err(error) = loaded {
            self.unloaded = Some(error);
            setup.begin_without_chip();
        }
    }

    pub(crate) fn feed_watchdog(&mut self) {
        self.watchdog.feed();
    }

    /// Switches the watchdog to its long period for slow work, or back to the short one.
    ///
    /// A save is slow. So is reading or writing many rules on a described chip whose fields have
    /// long names.
    pub(crate) fn set_patient(&mut self, patient: bool) {
        self.watchdog.set_patient(patient);
    }

    pub(crate) fn save(
        &mut self,
        setup: &Setup,
        overwrite: bool,
        reply: &mut Reply,
    ) -> Result<Saved, Failed> {
        if self.unloaded == Some(Error::Foreign) && !overwrite {
            return Err(reply.fail(Error::Foreign));
        }
        let stored = Stored {
            record: &setup.record,
            description: (setup.described).map(|it| Description::new(it.address(), it.text)),
        };
        self.watchdog.set_patient(true);
        let saved = self.store.save(&stored, &mut || self.watchdog.feed());
        self.watchdog.set_patient(false);
        let saved = saved.map_err(|error| reply.fail(error))?;
        self.unloaded = None;
        Ok(saved)
    }

    /// Writes the flash as a save does, but leaves the stored record alone.
    pub(crate) fn rehearse_save(&mut self) -> Result<(), Error> {
        self.watchdog.set_patient(true);
        let outcome = self.store.rehearse_save();
        self.watchdog.set_patient(false);
        outcome
    }

    pub(crate) fn status(&self, mode: Mode, reply: &mut Reply) {
        if let Some(error) = self.unloaded {
            // In `listen`, the error explains why the adapter fell back to that mode. In any other
            // mode, it only means that the present choices are not saved.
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

/// Returns `None` if this firmware does not understand what is `stored`.
fn fill(setup: &mut Setup, stored: &Stored, draft: &mut Draft) -> Option<()> {
    setup.record.extend_from_slice(stored.record).ok()?;
    if let Some(Description {
        parts: [first, second],
        ..
    }) = stored.description
    {
        draft.begin(None);
        draft.extend(0, first).ok()?;
        draft.extend(first.len(), second).ok()?;
        setup.described = Some(draft.check(first.len() + second.len()).ok()?);
    }
    Some(())
}
