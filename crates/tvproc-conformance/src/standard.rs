//! The colour standards.

use tvproc_core::{
    Board, ColourStandard, Refused, Registers, Socket, Standard, Standards, Subcarrier,
};

use crate::bench::{Bench, raw, word};

/// Checks which colour standards a chip has on `board`, and the bytes that select them.
///
/// `at` lists the registers that a standard sets. Each row is a supported standard, and the values that
/// it gives those registers. All other registers must stay as they are, and a standard without a row
/// must be refused.
///
/// The check switches from each supported standard to every standard.
pub fn standards<C: Registers + ColourStandard, const N: usize>(
    board: Board,
    at: [u8; N],
    rows: &[(Standard, [u8; N])],
) {
    let mut start = C::DEFAULT;
    start.set_board(board).unwrap();
    let fresh = start;
    // A chip that has no bits for the standard ignores the board, so it keeps its default one.
    assert_eq!(
        fresh.board(),
        if N == 0 { C::DEFAULT.board() } else { board }
    );
    let supported: Standards = rows.iter().map(|row| row.0).collect();
    assert_eq!(start.standards(), supported, "{board:?}");
    assert!(supported.contains(start.standard().unwrap()), "{board:?}");
    for from in supported.iter() {
        start.set_standard(from).unwrap();
        for &to in Standard::ALL {
            let Some((_, bytes)) = rows.iter().find(|row| row.0 == to) else {
                Bench::loaded(start).refuses(Refused::Unsupported(to), |s| s.set_standard(to));
                continue;
            };
            let (mut settings, mut expected) = (start, C::DEFAULT);
            settings.set_standard(to).unwrap();
            for (at, &byte) in at.into_iter().zip(bytes) {
                raw(&mut expected, word(at, byte)).unwrap();
            }
            let got = (settings.bytes(), settings.standard());
            assert_eq!(got, (expected.bytes(), Some(to)), "{board:?}, from {from}");
            settings.reset();
            assert_eq!(settings, fresh, "a reset keeps the board");
        }
    }
}

/// A board with these crystals in the 4.43 and the 3.58 MHz socket.
pub fn board(first: Subcarrier, second: Subcarrier) -> Board {
    let board = Board::DUAL.with_crystal(Socket::Mhz4_43, first);
    board.with_crystal(Socket::Mhz3_58, second)
}
