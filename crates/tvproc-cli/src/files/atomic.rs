//! Replaces a file atomically: the new content is written to a temporary file beside it, which is
//! then renamed.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

/// New content for a file. Dropping it leaves the file as it was.
pub(crate) struct PendingFile {
    content: NamedTempFile,
    target: PathBuf,
}

impl PendingFile {
    pub(crate) fn new(path: &Path, content: &[u8]) -> Result<Self> {
        let write = |mut staged: Self| {
            staged.content.write_all(content)?;
            staged.content.as_file().sync_all()?;
            Ok(staged)
        };
        Self::empty(path)
            .and_then(write)
            .with_context(|| cannot_write(path))
    }

    /// Finds an unwritable place before any work is done.
    pub(crate) fn check(path: &Path) -> Result<()> {
        Self::empty(path)
            .map(drop)
            .with_context(|| cannot_write(path))
    }

    fn empty(path: &Path) -> Result<Self> {
        ensure!(path != "-", "this output needs a file's name");
        let target = resolve(path)?;
        let existing = match fs::metadata(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            other => Some(other?),
        };
        // Unlike a temporary file's, these permissions follow the umask.
        let create = |path: &Path| File::create_new(path);
        let content = tempfile::Builder::new().make_in(folder(&target), create)?;
        if let Some(existing) = existing {
            ensure!(existing.is_file(), "it is not a regular file");
            ensure!(!existing.permissions().readonly(), "it is read-only");
            content.as_file().set_permissions(existing.permissions())?;
        }
        Ok(Self { content, target })
    }

    pub(crate) fn commit(self) -> Result<()> {
        (self.content.persist(&self.target)).with_context(|| cannot_write(&self.target))?;
        // Not every system can sync a folder, and the file is whole either way.
        let _ = File::open(folder(&self.target)).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Refuses to write `output` over `other`, a file that the same command needs.
pub(crate) fn ensure_distinct(output: &Path, other: &Path) -> Result<()> {
    let same = matches!((resolve(output), resolve(other)), (Ok(a), Ok(b)) if is_same_file(&a, &b));
    ensure!(
        !same,
        "{} is also the settings file; choose another name",
        output.display()
    );
    Ok(())
}

/// Windows and macOS take two names that differ only in letter case for one.
fn is_same_file(a: &Path, b: &Path) -> bool {
    let ignores_case = cfg!(any(windows, target_os = "macos"));
    a == b || ignores_case && a.as_os_str().eq_ignore_ascii_case(b)
}

/// The file that `path` leads to, which need not exist. A link is followed, never replaced.
fn resolve(path: &Path) -> Result<PathBuf> {
    match fs::canonicalize(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            if let Ok(link) = fs::read_link(path) {
                return resolve(&folder(path).join(link));
            }
            let is_folder = path.to_string_lossy().ends_with(std::path::is_separator);
            let name = path.file_name().filter(|_| !is_folder);
            let name = name.context("it is not a file's name")?;
            let folder = fs::canonicalize(folder(path)).context("its folder is missing")?;
            Ok(folder.join(name))
        }
        other => Ok(other?),
    }
}

fn folder(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != "");
    parent.unwrap_or(Path::new("."))
}
