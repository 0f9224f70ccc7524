//! The last 16 KiB of the Pico's flash, as two slots.
//!
//! Interrupts stay on while it is busy: they run from RAM, like this module (see `boot`).

use rp2040_hal::rom_data;
use tvproc_adapter::hardware::{Flash, PAGE_BYTES, SECTOR_BYTES, SLOT_BYTES, Slot};

const OFFSET: usize = 2048 * 1024 - 2 * SLOT_BYTES;
const XIP_BASE: usize = 0x1000_0000;

/// The bit of a function's address that marks its instruction set.
const THUMB: usize = 1;

#[repr(align(4))]
struct Aligned([u8; 256]);

static LOADER: Aligned = Aligned(rp2040_boot2::BOOT_LOADER_W25Q080);

fn offset(slot: Slot) -> usize {
    OFFSET + slot as usize * SLOT_BYTES
}

/// There is one.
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
    /// The sequence of the RP2040 datasheet, 2.8.3.1.3. The second-stage loader then makes reads fast again.
    fn unmapped(&mut self, operation: impl FnOnce()) {
        // SAFETY: nothing reads flash meanwhile. The loader runs anywhere, and returns to a caller.
        unsafe {
            let loader: extern "C" fn() = core::mem::transmute(LOADER.0.as_ptr().add(THUMB));
            rom_data::connect_internal_flash();
            rom_data::flash_exit_xip();
            operation();
            rom_data::flash_flush_cache();
            loader();
        }
    }
}
