//! Builds firmware and reads the result. The tasks share this with the packages under `tests/`.

pub mod cross;
pub mod elf;
pub mod shell;
pub mod uf2;
