//! The file that `-o` names: checked before any work, and replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use same_file::Handle;

use crate::exit::Failure;

/// The most symbolic links that are followed, as in Linux.
const MOST_LINKS: usize = 40;

/// The hidden file that is being written, and will take the target's name once it is complete.
static DRAFT: Mutex<Option<PathBuf>> = Mutex::new(None);

/// Refuses a `path` that cannot be written, or is one of the `inputs`, where `-` is standard input.
pub(crate) fn check<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let refuse = |cause: &str| Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
    if let Some(own) = identity(path) {
        let read =
            |input| if input == Path::new("-") { Handle::stdin().ok() } else { identity(input) };
        if path != Path::new("-") && inputs.into_iter().filter_map(read).any(|input| input == own) {
            return refuse("this file is an input, and would be lost");
        }
    }
    let target = resolved(path);
    if target.is_dir() {
        return refuse("this is a folder");
    }
    if !folder_of(&target).is_dir() {
        return refuse("its folder does not exist");
    }
    Ok(())
}

/// Gives the file at `path` what `content` writes.
pub(crate) fn fill(
    path: &Path,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    // A stream is the caller's: what it held before stays, and what follows comes after.
    match descriptor(path) {
        Some(1) => return content(&mut io::stdout().lock()).and_then(|()| io::stdout().flush()),
        Some(2) => return content(&mut io::stderr()),
        Some(_) => return content(&mut File::options().append(true).open(path)?),
        None => {}
    }
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe has no content to keep, and must stay what it is.
        return content(&mut File::options().write(true).open(path)?);
    }
    let target = resolved(path);
    let mut draft =
        tempfile::Builder::new().prefix(".rtst-").make_in(folder_of(&target), |path| {
            let mut noted = noted_draft();
            File::create_new(path).inspect(|_| *noted = Some(path.into()))
        })?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    content(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    let mut noted = noted_draft();
    *noted = None;
    draft.persist(target).map(drop).map_err(|failed| failed.error)
}

/// Removes the file that is half written. No other is begun while the answer is held.
pub(crate) fn abandon() -> impl Sized {
    let noted = noted_draft();
    if let Some(path) = &*noted {
        let _ = fs::remove_file(path);
    }
    noted
}

fn noted_draft() -> MutexGuard<'static, Option<PathBuf>> {
    DRAFT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What tells a regular file from all others, whatever its names. Opening a pipe could block.
fn identity(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// The number of the open stream that `path` stands for, as `/dev/stdout` stands for 1.
fn descriptor(path: &Path) -> Option<u32> {
    let followed = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let streams = fs::canonicalize("/dev/fd").ok()?;
    let mut names = std::iter::successors(Some(path.to_owned()), followed).take(MOST_LINKS);
    let name = names.find(|name| resolved(folder_of(name)) == streams)?;
    name.file_name()?.to_str()?.parse().ok()
}

fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
