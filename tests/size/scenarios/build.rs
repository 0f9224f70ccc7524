//! Links each program by `link.x`, and keeps the relocations that show who calls what.

fn main() {
    println!(
        "cargo::rustc-link-arg=-T{}/link.x",
        env!("CARGO_MANIFEST_DIR")
    );
    println!("cargo::rustc-link-arg=--emit-relocs");
    println!("cargo::rustc-link-arg=--nmagic");
    println!("cargo::rerun-if-changed=link.x");
}
