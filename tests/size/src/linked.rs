//! Finds the intrinsics and the forbidden code in a linked program.

use std::collections::{BTreeMap, BTreeSet};

use xtask::elf::Elf;

/// The compiler puts this call into every `async fn`, for an executor that polls a finished future.
const POLLED_AFTER_END: &str = "core::panicking::panic_const::panic_const_async_fn_resumed";

/// The bytes of `memcpy` and its kin, which nearly all firmware links anyway.
pub(super) fn memory_intrinsics(elf: &Elf) -> u32 {
    let prefixes = ["__aeabi_mem", "compiler_builtins::mem::"];
    let symbols = elf.symbols.iter().filter(|symbol| {
        let name = symbol.name.as_str();
        prefixes.iter().any(|prefix| name.starts_with(prefix))
            || name.starts_with("compiler_builtins::arm::__aeabi_mem")
            || ["memcpy", "memmove", "memset", "memcmp", "bcmp"].contains(&name)
    });
    let without_aliases: BTreeMap<_, _> = symbols.map(|s| (s.address, s.size)).collect();
    without_aliases.values().sum()
}

/// Each way into panic, formatting or floating-point code: its kind, and who calls what.
pub(super) fn forbidden(elf: &Elf) -> BTreeSet<(&'static str, String)> {
    let entry = |(address, callee): &(u32, String)| {
        let caller = elf.symbol_at(*address).map_or("a table", |s| &s.name);
        let kind = kind(callee).filter(|_| callee != POLLED_AFTER_END && kind(caller).is_none())?;
        Some((kind, format!("{caller} uses {callee}")))
    };
    elf.references.iter().filter_map(entry).collect()
}

fn kind(name: &str) -> Option<&'static str> {
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    let builtin = name.starts_with("__") || name.starts_with("compiler_builtins::");
    let soft_float = ["float", "aeabi_f", "aeabi_d", "2f", "2d", "sf", "df"];
    if has(&["panic", "rust_begin_unwind"]) || name.starts_with("core::") && has(&["_fail"]) {
        Some("panic")
    } else if has(&["core::fmt"]) {
        Some("formatting")
    } else {
        (builtin && has(&soft_float)).then_some("floating-point")
    }
}

#[cfg(test)]
mod tests {
    use super::kind;

    #[test]
    fn names_are_sorted_by_kind() {
        for (name, expected) in [
            ("core::option::unwrap_failed", Some("panic")),
            ("core::slice::index::slice_index_fail", Some("panic")),
            ("<u8 as core::fmt::Display>::fmt", Some("formatting")),
            ("__aeabi_ui2f", Some("floating-point")),
            ("__muldf3", Some("floating-point")),
            ("__aeabi_uidiv", None),
            ("__aeabi_memcpy4", None),
            ("tvproc_mc44002::supervisor::bus_failed", None),
        ] {
            assert_eq!(kind(name), expected, "{name}");
        }
    }
}
