//! The chip's bus: SDA on GP4 and SCL on GP5.
//!
//! A PIO program clocks it, so that the core need not wait, and at exactly 100 kHz, so that the bridge
//! keeps up with any MCU. (The I²C block slows down with the lines' rise time.) No chip of ours
//! stretches the clock, so the program never waits for a line, and every transfer ends.

use heapless::Vec;
use rp2040_hal::gpio::bank0::{Gpio4, Gpio5};
use rp2040_hal::gpio::{FunctionPio1, Pin, PullUp};
use rp2040_hal::pac;
use rp2040_hal::pio::{
    PIO, PIO1SM0, PIOBuilder, PIOExt, Running, Rx, ShiftDirection, StateMachine, Tx,
};
use tvproc_adapter::hardware::{BusError, Controller, LONGEST_WRITE};

const SDA: u8 = 4;
const SCL: u8 = 5;
/// The program's flag for the end of a transfer.
const ENDED: u8 = 1 << 0;

type Line<Id> = Pin<Id, FunctionPio1, PullUp>;

pub struct PioController {
    pio: PIO<pac::PIO1>,
    machine: StateMachine<PIO1SM0, Running>,
    to_wire: Tx<PIO1SM0>,
    from_wire: Rx<PIO1SM0>,
    /// The address and the bytes. Those of a read are all ones until they arrive.
    bytes: Vec<u8, { 1 + LONGEST_WRITE }>,
    queued: usize,
    clocked: usize,
    error: Option<BusError>,
    announced: bool,
    busy: bool,
}

impl PioController {
    pub fn new(block: pac::PIO1, _: (Line<Gpio4>, Line<Gpio5>), resets: &mut pac::RESETS) -> Self {
        // A cycle is 0.5 µs, and a 1 pulls a line low; SCL is the side-set pin. Each word in has nine
        // bits to send and whether another word follows. Each word out has the nine bits seen.
        let program = pio::pio_asm!(
            ".side_set 1 pindirs",
            "    pull block      side 0",
            "    set x, 9        side 0",
            "check:",
            "    jmp pin start   side 0",
            "    jmp x-- free    side 0",
            "    jmp stop        side 0",
            "free:", // A reset in mid-frame can leave the chip holding SDA.
            "    nop             side 1 [9]",
            "    jmp check       side 0 [11]",
            "start:",
            "    set pindirs, 1  side 0 [8]",
            "    jmp byte        side 1 [1]",
            "more:",
            "    pull block      side 1 [1]",
            "byte:",
            "    set x, 7        side 1",
            "bit:",
            "    out pindirs, 1  side 1 [6]",
            "    nop             side 0 [6]",
            "    in pins, 1      side 0 [2]",
            "    jmp x-- bit     side 1 [2]",
            "    out pindirs, 1  side 1 [6]", // The acknowledge.
            "    out y, 1        side 0 [6]",
            "    in pins, 1      side 0",
            "    jmp pin stop    side 0",
            "    jmp y-- more    side 0",
            "stop:",
            "    irq set 0       side 0", // The core prepares the next transfer meanwhile.
            "    nop             side 1 [2]",
            "    set pindirs, 1  side 1 [6]",
            "    nop             side 0 [9]",
            "    set pindirs, 0  side 0 [7]",
            "    wait 0 irq 0    side 0",
        );
        let (mut pio, machine, ..) = block.split(resets);
        let program = pio.install(&program.program).unwrap();
        let (machine, from_wire, to_wire) = PIOBuilder::from_installed_program(program)
            .clock_divisor_fixed_point(62, 128)
            .side_set_pin_base(SCL)
            .set_pins(SDA, 1)
            .out_pins(SDA, 1)
            .in_pin_base(SDA)
            .jmp_pin(SDA)
            .out_shift_direction(ShiftDirection::Left)
            .in_shift_direction(ShiftDirection::Left)
            .autopush(true)
            .push_threshold(9)
            .build(machine);
        pio.irq0().enable_sm_interrupt(0);
        Self {
            pio,
            machine: machine.start(),
            to_wire,
            from_wire,
            bytes: Vec::new(),
            queued: 0,
            clocked: 0,
            error: None,
            announced: false,
            busy: false,
        }
    }

    fn begin(&mut self, first: u8, bytes: &[u8]) -> Result<(), BusError> {
        self.bytes.clear();
        self.bytes.extend([first]);
        (self.bytes.extend_from_slice(bytes)).map_err(|()| BusError::Unsupported)?;
        self.queued = usize::from(core::mem::take(&mut self.announced));
        self.clocked = 0;
        self.error = None;
        self.busy = true;
        self.fill();
        Ok(())
    }

    fn is_read(&self) -> bool {
        self.bytes[0] & 1 == 1
    }

    fn fill(&mut self) {
        while self.busy && self.queued < self.bytes.len() && !self.to_wire.is_full() {
            let more = self.queued + 1 < self.bytes.len();
            let acknowledge = self.is_read() && self.queued > 0 && more;
            self.to_wire
                .write(word(self.bytes[self.queued], acknowledge, more));
            self.queued += 1;
        }
    }

    /// Takes the nine bits that the program saw on the wire.
    fn take(&mut self, seen: u32) {
        let value = (seen >> 1) as u8;
        let acknowledged = seen & 1 == 0;
        let index = self.clocked;
        self.clocked += 1;
        if self.is_read() && index > 0 {
            self.bytes[index] = value;
        } else if value != self.bytes[index] {
            self.error = Some(BusError::Stuck);
        } else if !acknowledged && index == 0 {
            self.error = Some(BusError::AddressRefused);
        } else if !acknowledged {
            self.error = Some(BusError::ByteRefused);
        }
    }
}

impl Controller for PioController {
    fn is_busy(&self) -> bool {
        self.busy
    }

    fn announce_write(&mut self, address: u8) {
        self.to_wire.write(word(address << 1, false, true));
        self.announced = true;
    }

    fn begin_write(&mut self, address: u8, bytes: &[u8]) -> Result<(), BusError> {
        self.begin(address << 1, bytes)
    }

    fn begin_read(&mut self, address: u8, count: usize) -> Result<(), BusError> {
        let released = [0xff; 4].get(..count).filter(|_| count > 0);
        self.begin(address << 1 | 1, released.ok_or(BusError::Unsupported)?)
    }

    /// A long transfer pauses unless this is called every 360 µs.
    fn poll(&mut self) -> Option<Result<&[u8], BusError>> {
        let ended = self.pio.get_irq_raw() & ENDED != 0;
        while let Some(word) = self.from_wire.read() {
            self.take(word);
        }
        if !ended {
            self.fill();
            return None;
        }
        self.machine.clear_fifos();
        self.pio.clear_irq(ENDED);
        self.busy = false;
        Some(match self.error {
            Some(error) => Err(error),
            None if self.clocked < self.bytes.len() => Err(BusError::Stuck),
            None if self.is_read() => Ok(&self.bytes[1..]),
            None => Ok(&[]),
        })
    }
}

/// What the program takes for one byte.
fn word(byte: u8, acknowledge: bool, more: bool) -> u32 {
    u32::from(!byte) << 24 | u32::from(acknowledge) << 23 | u32::from(more) << 22
}
