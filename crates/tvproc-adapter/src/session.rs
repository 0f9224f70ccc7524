//! The main loop. A session lasts for as long as the chip and the mode stay the same.

use crate::bridging::Bridged;
use crate::choices::{Choices, Setup};
use crate::device::Device;
use crate::drive::Drive;
use crate::frames::Reader;
use crate::host::AdapterHost;
use crate::selftest::SelfTest;
use crate::terminals::Terminals;

pub(crate) struct Session<'a, 'b> {
    pub(crate) device: &'a mut Device<'b>,
    pub(crate) terminals: &'a mut Terminals<'b>,
    pub(crate) wait_for_tick: &'a dyn Fn(),
    pub(crate) chips: &'a [&'static str],
    /// Where the session leaves the setup for the next one.
    pub(crate) next: &'a mut Setup,
}

/// What a session has only in `listen` mode.
pub(crate) struct Listening<'a, 'b> {
    pub(crate) frames: &'a mut Reader<'b>,
    pub(crate) selftest: SelfTest<'a>,
}

impl Session<'_, '_> {
    /// Serves the consoles until the user picks another chip or mode.
    pub(crate) fn run(
        self,
        choices: Choices,
        bridged: Option<&mut dyn Bridged>,
        drive: Option<Drive>,
        listening: Option<Listening>,
    ) {
        let (mut frames, selftest) = listening.map(|it| (it.frames, it.selftest)).unzip();
        let mut host = AdapterHost {
            choices,
            bridged,
            drive,
            selftest,
            device: self.device,
            chips: self.chips,
            next: self.next,
            is_over: false,
        };
        host.set_searching(host.choices.searching);
        host.device.set_patient(false);
        loop {
            host.device.feed_watchdog();
            host.step();
            let moved = self.terminals.serve(
                &mut |console, input| {
                    // The console runs a command when it is fed no input. Once a change of chip or
                    // mode is due, a command from the other port must wait for the next session.
                    if !host.is_over || !input.is_empty() {
                        console.feed_any(input, &mut host);
                    }
                },
                frames.as_deref_mut(),
            );
            if host.is_over {
                if let Some(drive) = host.drive {
                    drive.finish();
                }
                return;
            }
            if !moved {
                (self.wait_for_tick)();
            }
        }
    }
}
