//! The last 56 KiB of the Pico's flash, as seven slots.
//!
//! Interrupts stay on while it is busy: they run from RAM, like this module (see `boot`).

use rp2040_hal::rom_data;
use tvproc_adapter::hardware::{Flash, PAGE_BYTES, SECTOR_BYTES, SLOT_BYTES, Slot};

use crate::xip::FastReads;

const FLASH_BYTES: usize = 2048 * 1024;
const XIP_BASE: usize = 0x1000_0000;

/// Stored records must be found again by every later release, so only the scratch slot may move.
fn offset(slot: Slot) -> usize {
    match slot {
        Slot::First => FLASH_BYTES - 2 * SLOT_BYTES,
        Slot::Second => FLASH_BYTES - SLOT_BYTES,
        Slot::Scratch => FLASH_BYTES - 3 * SLOT_BYTES,
        Slot::FirstText => FLASH_BYTES - 7 * SLOT_BYTES,
        Slot::FirstTextRest => FLASH_BYTES - 6 * SLOT_BYTES,
        Slot::SecondText => FLASH_BYTES - 5 * SLOT_BYTES,
        Slot::SecondTextRest => FLASH_BYTES - 4 * SLOT_BYTES,
    }
}

/// The Pico's flash. Make only one value of this type.
pub struct PicoFlash;

impl Flash for PicoFlash {
    fn read(&self, slot: Slot) -> &[u8; SLOT_BYTES] {
        // SAFETY: flash is mapped there, and changes only through `&mut self`.
        unsafe { &*((XIP_BASE + offset(slot)) as *const _) }
    }

    #[inline(never)]
    fn erase(&mut self, slot: Slot, len: usize) {
        const BLOCK: u32 = 1 << 16;
        const BLOCK_ERASE: u8 = 0xd8;
        let offset = offset(slot) as u32;
        let len = len.next_multiple_of(SECTOR_BYTES).min(SLOT_BYTES);
        // SAFETY: `memory.x` keeps the program out of this slot.
        self.unmapped(|| unsafe { rom_data::flash_range_erase(offset, len, BLOCK, BLOCK_ERASE) });
    }

    #[inline(never)]
    fn program(&mut self, slot: Slot, pages: &[u8]) {
        assert!(pages.len().is_multiple_of(PAGE_BYTES) && pages.len() <= SLOT_BYTES);
        let offset = offset(slot) as u32;
        // SAFETY: as in `erase`; `pages` cannot borrow from flash, as `self` is not shared.
        self.unmapped(|| unsafe {
            rom_data::flash_range_program(offset, pages.as_ptr(), pages.len())
        });
    }
}

impl PicoFlash {
    /// Runs `operation` with the flash out of the memory map (RP2040 datasheet, 2.8.3.1.3).
    fn unmapped(&mut self, operation: impl FnOnce()) {
        let fast_reads = FastReads::remember();
        // SAFETY: nothing reads the flash meanwhile.
        unsafe {
            rom_data::connect_internal_flash();
            rom_data::flash_exit_xip();
            operation();
            rom_data::flash_flush_cache();
            fast_reads.restore();
        }
    }
}
