//! `cargo xtask adapter`. It needs a pseudo-terminal, which Windows lacks.

#[cfg(unix)]
mod live;

fn main() -> anyhow::Result<()> {
    #[cfg(unix)]
    return live::run();
    #[cfg(not(unix))]
    anyhow::bail!("this needs Linux or macOS")
}
