//! The host examples and the tests that span crates.
