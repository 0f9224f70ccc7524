//! `tvproc decode` on sigrok sessions, beside `sigrok-cli` and beside merely inflating them. Fails
//! if it misses a target.
//!
//! The arguments are a busy and an idle session, with channels SCL and SDA. Without them, two are
//! generated. Times are CPU times, which a busy machine does not inflate.

#[cfg(target_os = "linux")]
fn main() -> anyhow::Result<()> {
    linux::main()
}

#[cfg(not(target_os = "linux"))]
fn main() {
    eprintln!("this benchmark takes its times and its memory from Linux");
}

#[cfg(target_os = "linux")]
mod linux {
    use std::fs::File;
    use std::io::{self, BufRead, BufReader, Read, Write};
    use std::path::{Path, PathBuf};
    use std::process::{Command, Stdio};

    use anyhow::{Context, Result, ensure};
    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::time::TimeValLike;
    use zip::write::SimpleFileOptions;
    use zip::{ZipArchive, ZipWriter};

    const MIN_SPEED_UP: f64 = 20.0;
    const MAX_COST: f64 = 1.5;
    const MAX_MEGABYTES: f64 = 32.0;
    /// Our times are short, so the best of several runs counts.
    const RUNS: usize = 20;
    /// Makes this program only inflate the session that it names, so that both sides are a process.
    const INFLATE: &str = "TVPROC_BENCH_INFLATE";

    /// Writes a session of `frames` random writes, with `idle` samples before each.
    fn generate(path: &Path, frames: usize, idle: u64) -> Result<()> {
        let mut zip = ZipWriter::new(File::create(path)?);
        zip.start_file("version", SimpleFileOptions::default())?;
        zip.write_all(b"2")?;
        zip.start_file("metadata", SimpleFileOptions::default())?;
        zip.write_all(
            b"[device 1]\ncapturefile=logic-1\ntotal probes=8\nsamplerate=2 MHz\n\
              probe1=SCL\nprobe2=SDA\nunitsize=1\n",
        )?;
        zip.start_file("logic-1-1", SimpleFileOptions::default())?;
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..frames {
            io::copy(&mut io::repeat(3).take(idle), &mut zip)?;
            let mut levels = vec![1, 0];
            for byte in [0x8a, rng.u8(..), rng.u8(..), rng.u8(..)] {
                for bit in (0..8).rev().map(|at| byte >> at & 1).chain([0]) {
                    levels.extend([0, 1, 1, 0].map(|scl| scl | bit << 1));
                }
            }
            levels.extend([0, 1, 3]);
            zip.write_all(&levels.iter().flat_map(|&it| [it; 5]).collect::<Vec<_>>())?;
        }
        zip.finish()?;
        Ok(())
    }

    /// Copies a session, with its samples ten times over.
    fn tenfold(from: &Path, to: &Path) -> Result<()> {
        let mut source = ZipArchive::new(File::open(from)?)?;
        let mut zip = ZipWriter::new(File::create(to)?);
        zip.raw_copy_file(source.by_name("metadata")?)?;
        let numbered = (1..).map_while(|n| source.index_for_name(&format!("logic-1-{n}")));
        let chunks: Vec<_> = numbered.chain(source.index_for_name("logic-1")).collect();
        for (number, index) in (1..).zip(chunks.repeat(10)) {
            zip.raw_copy_file_rename(source.by_index_raw(index)?, format!("logic-1-{number}"))?;
        }
        zip.finish()?;
        Ok(())
    }

    /// How many CPU seconds `command` takes, and how many lines it prints.
    fn run(command: &mut Command) -> Result<(f64, usize)> {
        let now =
            || getrusage(UsageWho::RUSAGE_CHILDREN).map(|it| it.user_time() + it.system_time());
        let before = now()?;
        let started = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut child = started.with_context(|| format!("cannot run {command:?}"))?;
        let stdout = child.stdout.take().context("no output")?;
        let lines = BufReader::new(stdout).split(b'\n').count();
        ensure!(child.wait()?.success(), "{command:?} failed");
        Ok(((now()? - before).num_microseconds() as f64 / 1e6, lines))
    }

    fn ours(path: &Path) -> Result<(f64, usize)> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tvproc"));
        run(command.args(["decode", "--frames"]).arg(path))
    }

    fn sigrok(path: &Path) -> Result<(f64, usize)> {
        let rows = [
            "-P",
            "i2c:scl=SCL:sda=SDA",
            "-A",
            "i2c=address-read:address-write",
        ];
        run(Command::new("sigrok-cli").arg("-i").arg(path).args(rows))
    }

    fn inflate(path: &Path) -> Result<()> {
        let mut zip = ZipArchive::new(File::open(path)?)?;
        let mut block = vec![0; 128 << 10];
        for index in 0..zip.len() {
            let mut file = zip.by_index(index)?;
            while file.read(&mut block)? > 0 {}
        }
        Ok(())
    }

    pub(super) fn main() -> Result<()> {
        if let Some(path) = std::env::var_os(INFLATE) {
            return inflate(path.as_ref());
        }
        let folder = tempfile::tempdir()?;
        let [busy, idle, long] = ["busy.sr", "idle.sr", "long.sr"].map(|it| folder.path().join(it));
        let given = std::env::args().skip(1).filter(|it| !it.starts_with("--"));
        let given: Vec<_> = given.map(PathBuf::from).collect();
        let [busy, idle] = if given.is_empty() {
            generate(&busy, 7000, 100)?;
            generate(&idle, 1000, 120_000)?;
            [busy, idle]
        } else {
            given
                .try_into()
                .ok()
                .context("name a busy and an idle session")?
        };

        // The peak is that of all children so far, so sigrok-cli must come later.
        for path in [&busy, &idle] {
            tenfold(path, &long)?;
            ensure!(
                ours(&long)?.1 >= 10 * ours(path)?.1,
                "frames are missing at ten times the length"
            );
        }
        let megabytes = getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss() as f64 * 1024.0 / 1e6;
        println!("at ten times the length: {megabytes:.1} MB at most");

        let mut best = [f64::INFINITY; 3];
        for _ in 0..RUNS {
            let inflating = run(Command::new(std::env::current_exe()?).env(INFLATE, &idle))?;
            let times = [ours(&busy)?.0, ours(&idle)?.0, inflating.0];
            best = std::array::from_fn(|at| best[at].min(times[at]));
        }
        let [busy_time, idle_time, inflating] = best;
        let cost = idle_time / inflating;
        println!("idle: {idle_time:.4} s; inflating {inflating:.4} s; {cost:.2} times the cost");

        let (theirs, rows) = sigrok(&busy)?;
        // It prints the direction and the address of each frame.
        ensure!(rows == 2 * ours(&busy)?.1, "sigrok-cli found other frames");
        let speed_up = theirs / busy_time;
        println!("busy: {busy_time:.4} s; sigrok-cli {theirs:.2} s; {speed_up:.0} times its speed");

        ensure!(
            megabytes < MAX_MEGABYTES,
            "the target is under {MAX_MEGABYTES} MB"
        );
        ensure!(
            cost <= MAX_COST,
            "the target is {MAX_COST} times the cost of inflating"
        );
        ensure!(
            speed_up >= MIN_SPEED_UP,
            "the target is {MIN_SPEED_UP} times sigrok-cli's speed"
        );
        Ok(())
    }
}
