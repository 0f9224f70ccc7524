//! The status pins.

use embedded_hal_mock::eh1::digital::{Mock, State, Transaction};
use tvproc_an5693k::*;

#[test]
fn polarities() {
    for (state, high) in [(State::Low, false), (State::High, true)] {
        let mut pin = Mock::new(&[state; 3].map(Transaction::get));
        assert_eq!(pins::locked(&mut pin).unwrap(), high);
        assert_eq!(pins::field_rate(&mut pin).unwrap() == FieldRate::Hz60, high);
        assert_eq!(pins::colour_found(&mut pin).unwrap(), high);
        pin.done();
    }
}
