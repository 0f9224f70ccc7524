//! Records that every later release must go on reading and writing. Never change these bytes.
//!
//! They were built from the documented format with zlib's CRC-32, not by this crate.

use tvproc_core::Chip;
use tvproc_service::{Record, Saved};

use crate::memory::{Memory, RECORD, contrast, load};

/// `slot` holds settings with a contrast of 21.
fn check<C: Chip>(slot: &[u8; 64]) {
    let mut golden = Memory::erased();
    golden.bytes[..64].copy_from_slice(slot);
    let settings: C = load(&mut golden).unwrap();
    assert_eq!(contrast::<C>().get(&settings), 21);
    assert_eq!(settings.bytes(), &slot[24..][..slot[6].into()]);

    assert_eq!(Record::image(&settings), golden.bytes[..Record::SIZE]);
    let mut fresh = Memory::erased();
    assert_eq!(RECORD.save(&mut fresh, &settings), Ok(Saved::Written));
    assert_eq!(fresh.bytes, golden.bytes);
}

#[test]
fn an5693k() {
    check::<tvproc_an5693k::Settings>(
        b"TVPR\x01\x00\x0f\x00an5693k\0\0\0\0\0\0\0\0\0\
          \x40\x40\x80\x15\xa0\x80\x40\x80\x80\x80\x88\x01\x40\x40\x01\xff\xff\xff\
          \xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \x81\x76\x79\x37",
    );
}

#[test]
fn an5607nk() {
    check::<tvproc_an5607nk::Settings>(
        b"TVPR\x01\x00\x0c\x00an5607nk\0\0\0\0\0\0\0\0\
          \x41\x41\x81\x15\x41\x81\x81\x81\x81\x81\x08\x01\xff\xff\xff\xff\xff\xff\
          \xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \xab\x86\xaa\xfd",
    );
}

#[test]
fn m52775fp() {
    check::<tvproc_m52775fp::Settings>(
        b"TVPR\x01\x00\x13\x00m52775fp\0\0\0\0\0\0\0\0\
          \x20\x00\x12\x20\x00\x15\x02\x40\x20\x50\x20\x20\x20\x80\x80\x80\x00\x00\
          \x00\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \x01\x5d\xde\x79",
    );
}

#[test]
fn mc44002() {
    check::<tvproc_mc44002::Settings>(
        b"TVPR\x01\x00\x12\x00mc44002\0\0\0\0\0\0\0\0\0\
          \xd3\xa0\xc0\x20\x20\x20\xe0\xe0\x08\x20\x60\xa0\x20\xa0\x95\xe0\x20\xa0\
          \xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \x17\xe9\x1a\x1a",
    );
}

#[test]
fn mc44007() {
    check::<tvproc_mc44002::Mc44007Settings>(
        b"TVPR\x01\x00\x12\x00mc44007\0\0\0\0\0\0\0\0\0\
          \xd3\xa0\xc0\x20\x20\x20\xe0\xe0\x08\x20\x60\xa0\x20\xa0\x95\xe0\x20\xa0\
          \xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \x89\x1a\x84\x41",
    );
}

#[test]
fn upc1830() {
    check::<tvproc_upc1830::Settings>(
        b"TVPR\x01\x00\x05\x00upc1830\0\0\0\0\0\0\0\0\0\
          \x15\x7d\x64\x64\x00\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\
          \x4c\xea\xfc\x76",
    );
}
