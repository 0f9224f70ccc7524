//! What a file says happened on the bus, one step at a time.

use crate::frame::Direction;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Event {
    Start,
    RepeatedStart,
    Stop,
    /// As the file writes it, in 7 or 8 bits.
    Address(u8, Direction),
    /// Some layouts repeat the direction with each byte.
    Data(u8, Option<Direction>),
    Ack,
    Nack,
    /// The file says that the frame broke off here.
    Cut,
    /// The clock pulses do not add up, so any byte of the frame may be wrong.
    Doubt,
    /// The recorder lost frames here.
    Dropped,
}

impl Event {
    /// How many codes [`pack`](Self::pack) uses.
    pub(crate) const KINDS: usize = 13;

    pub(crate) fn answer(acknowledged: bool) -> Self {
        if acknowledged { Self::Ack } else { Self::Nack }
    }

    pub(crate) fn pack(self) -> [u8; 2] {
        match self {
            Self::Start => [0, 0],
            Self::RepeatedStart => [1, 0],
            Self::Stop => [2, 0],
            Self::Address(address, Direction::Write) => [3, address],
            Self::Address(address, Direction::Read) => [4, address],
            Self::Data(byte, Some(Direction::Write)) => [5, byte],
            Self::Data(byte, Some(Direction::Read)) => [6, byte],
            Self::Data(byte, None) => [7, byte],
            Self::Ack => [8, 0],
            Self::Nack => [9, 0],
            Self::Cut => [10, 0],
            Self::Doubt => [11, 0],
            Self::Dropped => [12, 0],
        }
    }

    pub(crate) fn unpack([code, value]: [u8; 2]) -> Self {
        match code {
            0 => Self::Start,
            1 => Self::RepeatedStart,
            2 => Self::Stop,
            3 => Self::Address(value, Direction::Write),
            4 => Self::Address(value, Direction::Read),
            5 => Self::Data(value, Some(Direction::Write)),
            6 => Self::Data(value, Some(Direction::Read)),
            7 => Self::Data(value, None),
            8 => Self::Ack,
            9 => Self::Nack,
            10 => Self::Cut,
            11 => Self::Doubt,
            _ => Self::Dropped,
        }
    }
}
