//! A set's crystals as words, such as `pal ntsc`: those in the 4.43 MHz and the 3.58 MHz position,
//! then `secam` if a SECAM decoder is fitted.

use core::fmt;

use tvproc_core::{Board, Socket, Subcarrier};

const NAMES: [(&str, Option<Subcarrier>); 5] = [
    ("none", None),
    ("pal", Some(Subcarrier::Pal)),
    ("ntsc", Some(Subcarrier::Ntsc)),
    ("pal-m", Some(Subcarrier::PalM)),
    ("pal-n", Some(Subcarrier::PalN)),
];

pub(crate) const USAGE: &str =
    "usage: board X443 X358 [secam], where a crystal is pal, ntsc, pal-m, pal-n or none";

pub(crate) fn parse(words: &mut dyn Iterator<Item = &str>) -> Option<Board> {
    let mut crystal = || {
        let word = words.next()?;
        let known = NAMES.iter().find(|it| it.0.eq_ignore_ascii_case(word));
        known.map(|it| it.1)
    };
    let board = match (crystal()?, crystal()?) {
        (None, None) => return None,
        (Some(first), None) => Board::PAL.with_crystal(Socket::Mhz4_43, first),
        (None, Some(second)) => Board::NTSC.with_crystal(Socket::Mhz3_58, second),
        (Some(first), Some(second)) => {
            (Board::DUAL.with_crystal(Socket::Mhz4_43, first)).with_crystal(Socket::Mhz3_58, second)
        }
    };
    match (words.next(), words.next()) {
        (None, _) => Some(board),
        (Some(word), None) if word.eq_ignore_ascii_case("secam") => {
            Some(board.with_secam_decoder())
        }
        _ => None,
    }
}

pub(crate) struct Words(pub(crate) Board);

impl fmt::Display for Words {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [first, second] = [Socket::Mhz4_43, Socket::Mhz3_58].map(|socket| {
            let known = NAMES.iter().find(|it| it.1 == self.0.crystal(socket));
            known.map_or("none", |it| it.0)
        });
        let secam = if self.0.has_secam_decoder() {
            " secam"
        } else {
            ""
        };
        write!(f, "{first} {second}{secam}")
    }
}
