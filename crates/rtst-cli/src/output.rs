//! Standard output, standard error, and files that are written whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;
use rtst::io::Document;
use tempfile::NamedTempFile;

use crate::exit::{Exit, Failure};
use crate::text;

/// Writes a line on standard error. If even that fails, there is nobody left to tell.
pub(crate) fn tell(kind: &str, message: &str) {
    let lines: Vec<String> = message.lines().map(text::printable).collect();
    let _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

pub(crate) fn warn(message: &str) {
    tell("warning", message);
}

/// Writes `text` on standard output.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    write(None, |out| out.write_all(text.as_bytes()))
}

/// Writes an instance as JSON to the file at `path`, or else to standard output.
pub(crate) fn write_instance(document: &Document, path: Option<&Path>) -> Result<(), Failure> {
    write(path, |out| rtst::io::write_instance(document, out))
}

/// Sends what `content` writes to the file at `path`, or else to standard output.
///
/// A file takes the place of an older one only once it is complete. One named `.gz` is gzipped.
pub(crate) fn write(
    path: Option<&Path>,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Failure> {
    let failure = |name: &str, error: io::Error| {
        Failure::new(Exit::Failed, format!("{name}: cannot be written: {error}"))
    };
    let Some(path) = path.filter(|&path| path != Path::new("-")) else {
        let mut out = io::stdout().lock();
        let written = content(&mut out).and_then(|()| out.flush());
        return written.map_err(|error| failure("standard output", error));
    };
    let written = replace(path, |file| {
        if path.extension().is_none_or(|extension| !extension.eq_ignore_ascii_case("gz")) {
            return content(file);
        }
        let mut packed = GzEncoder::new(file, Compression::fast());
        content(&mut packed).and_then(|()| packed.try_finish())
    });
    written.map_err(|error| failure(&path.display().to_string(), error))
}

/// The extension that picks a file's format: in lower case, and looking past `.gz`.
pub(crate) fn format_of(path: &Path) -> String {
    rtst::io::extension(&path.to_string_lossy())
}

/// Refuses, before any work is done, a `path` that cannot be written or is one of the `inputs`.
pub(crate) fn check_target<'a>(
    path: &Path,
    inputs: impl IntoIterator<Item = &'a Path>,
) -> Result<(), Failure> {
    let refuse = |cause: &str| Err(Failure::bad_input(format!("-o {}: {cause}", path.display())));
    let target = resolved(path);
    if inputs.into_iter().any(|input| resolved(input) == target && target.is_file()) {
        return refuse("this file is an input, and would be lost");
    }
    if target.is_dir() {
        return refuse("this is a folder");
    }
    if !folder_of(&target).is_dir() {
        return refuse("its folder does not exist");
    }
    Ok(())
}

fn resolved(path: &Path) -> PathBuf {
    fs::canonicalize(path).unwrap_or_else(|_| path.into())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn replace(path: &Path, content: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe has no content to keep, and must stay what it is.
        return content(&mut File::options().write(true).open(path)?);
    }
    let target = resolved(path);
    let mut draft: NamedTempFile = tempfile::Builder::new()
        .prefix(".rtst-")
        .make_in(folder_of(&target), |path| File::create_new(path))?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    content(draft.as_file_mut())?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failed| failed.error)
}
