//! Standard output, standard error, and files that are written whole or not at all.

use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;
use rtst::decide::text;
use rtst::io::Document;

use crate::exit::{Exit, Failure};
use crate::target;

/// Writes a line on standard error. If even that fails, there is nobody left to tell.
pub(crate) fn tell(kind: &str, message: &str) {
    let lines: Vec<String> = message.lines().map(text::printable).collect();
    let _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

pub(crate) fn warn(message: &str) {
    tell("warning", message);
}

pub(crate) fn warn_all(messages: &[String]) {
    messages.iter().for_each(|message| warn(message));
}

/// Tells the user why there is no answer.
pub(crate) fn report(failure: Failure) -> Exit {
    tell("error", &failure.message);
    failure.exit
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
    let written = target::fill(path, |file| {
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
