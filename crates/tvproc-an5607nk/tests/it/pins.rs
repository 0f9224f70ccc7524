//! The status pins.

use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use tvproc_an5607nk::*;

#[test]
fn polarities() {
    for (state, high) in [(State::Low, false), (State::High, true)] {
        let mut pin = Mock::new(&[Transaction::get(state)]);
        assert_eq!(pins::colour_found(&mut pin).unwrap(), high);
        pin.done();
    }
}
