//! Four pins from one MCP4728, through its real driver.

use std::cell::RefCell;

use embedded_hal::i2c::ErrorKind;
use embedded_hal_mock::eh1::i2c::{Mock, Transaction};
use mcp4728::{Channel, ChannelState, GainMode, MCP4728, OutputEnableMode, VoltageReferenceMode};
use tvproc_upc1830::voltage::Dac;
use tvproc_upc1830::{Mode, Pin, Pins, Upc1830};

#[test]
fn an_mcp4728_drives_four_pins() {
    let write = |bytes: [u8; 3]| Transaction::write(0x60, bytes.to_vec());
    let mut i2c = Mock::new(&[
        write([0x40, 0x99, 0xC4]), // A, colour: 2500 mV
        write([0x42, 0x97, 0xD0]), // B, tint: 2000 mV
        write([0x44, 0x99, 0xC4]), // C, contrast: 2500 mV
        write([0x46, 0x90, 0x00]), // D, PAL: 0 mV
        write([0x46, 0x99, 0xC4]).with_error(ErrorKind::Bus),
        write([0x46, 0x99, 0xC4]), // NTSC: 2500 mV
        write([0x46, 0x9F, 0xFF]), // The third mode: 4095 mV is within its band.
    ]);
    let dac = &RefCell::new(MCP4728::new(i2c.clone(), 0x60));
    let output = |channel| {
        // The internal 2.048 V reference, doubled, makes a code 1 mV.
        Dac::new(4095, move |millivolts| {
            let state = ChannelState::new()
                .voltage_reference_mode(VoltageReferenceMode::Internal)
                .gain_mode(GainMode::TimesTwo)
                .value(millivolts);
            dac.borrow_mut()
                .multi_write(&[(channel, OutputEnableMode::Update, state)])
        })
    };
    let pins = Pins::new(5000)
        .with(Pin::Colour, output(Channel::A))
        .with(Pin::Tint, output(Channel::B))
        .with(Pin::Contrast, output(Channel::C))
        .with(Pin::Mode, output(Channel::D));

    let mut tv = Upc1830::new(pins);
    tv.flush().unwrap();
    let error = tv.update(|s| s.set_mode(Mode::Ntsc)).unwrap_err();
    assert_eq!(error.to_string(), "setting pin 42 failed: I2CError(Bus)");
    tv.flush().unwrap();
    tv.update(|s| s.set_mode(Mode::NtscPalMatrix)).unwrap();
    i2c.done();
}
