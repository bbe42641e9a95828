//! The one place where a file's bytes come in: size, gzip and text encoding.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use serde_json::Value;

use crate::BadFile;
use crate::error::{Fault, quoted};
use crate::grid::Grid;
use crate::limits::MAX_BYTES;

/// A file's content, unpacked if it was gzipped, with the name that gives its format.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    /// The cells of a frame, which has no bytes.
    cells: Option<Arc<Grid>>,
    /// JSON that was never text, which has none either.
    tree: Option<Arc<Value>>,
}

impl Source {
    /// Reads the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, BadFile> {
        let name = path.as_ref().display().to_string();
        let read = File::open(path).and_then(|file| {
            let size = file.metadata()?.len();
            read_within_limit(file, size)
        });
        let bytes = read.map_err(|error| unreadable(&name, &error))?;
        Self::new(name, bytes)
    }

    /// Reads `reader` to its end.
    pub fn read(name: &str, reader: impl Read) -> Result<Self, BadFile> {
        Self::new(name, read_within_limit(reader, 0).map_err(|error| unreadable(name, &error))?)
    }

    /// Takes content that is already in memory.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, BadFile> {
        let (name, mut bytes) = (name.into(), bytes.into());
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = read_within_limit(MultiGzDecoder::new(&bytes[..]), 0).map_err(|error| {
                Fault::whole(format!("its gzip data cannot be unpacked: {error}")).in_file(&name)
            })?;
        }
        Ok(Self { name, bytes, cells: None, tree: None })
    }

    /// Takes an instance or a program as the values of its JSON, which saves writing and parsing them.
    pub fn of_json(name: impl Into<String>, tree: Arc<Value>) -> Self {
        Self { name: name.into(), bytes: Vec::new(), cells: None, tree: Some(tree) }
    }

    /// The name that messages give the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn of_cells(name: String, cells: Grid) -> Self {
        Self { name, bytes: Vec::new(), cells: Some(cells.into()), tree: None }
    }

    pub(crate) fn tree(&self) -> Option<&Value> {
        self.tree.as_deref()
    }

    pub(crate) fn cells(&self) -> Option<&Arc<Grid>> {
        self.cells.as_ref()
    }

    pub(crate) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn is_zip(&self) -> bool {
        self.bytes.starts_with(b"PK\x03\x04")
    }

    /// The content as text: in the encoding that the file marks, else in the one called `label`,
    /// else in UTF-8, else in Windows-1252 with a warning.
    pub(crate) fn into_text(
        self,
        label: Option<&str>,
        warnings: &mut Vec<String>,
    ) -> Result<String, Fault> {
        let mut bytes = self.bytes;
        if bytes.ends_with(b"\n\x1a") {
            // Programs from the days of DOS end their files so.
            bytes.pop();
        }
        let marked = Encoding::for_bom(&bytes).map(|(encoding, length)| {
            bytes.drain(..length);
            encoding
        });
        let named = label.map(|label| {
            let unknown = || Fault::at("--encoding", format!("{} is unknown", quoted(label)));
            Encoding::for_label(label.as_bytes()).ok_or_else(unknown)
        });
        let stated = marked.or(named.transpose()?).or_else(|| unmarked_utf16(&bytes));
        let text = match stated.filter(|&encoding| encoding != UTF_8) {
            Some(encoding) => decode(encoding, &bytes)?,
            None => String::from_utf8(bytes).or_else(|error| {
                let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
                if stated.is_some() {
                    return Err(Fault::on_line(line, "the text is not valid UTF-8"));
                }
                warnings.push(format!(
                    "line {line} is not UTF-8, so the file is read as Windows-1252; \
                     if names look wrong, give --encoding"
                ));
                decode(WINDOWS_1252, error.as_bytes())
            })?,
        };
        if let Some(offset) = text.find('\0') {
            let line = line_at(text.as_bytes(), offset);
            return Err(Fault::on_line(line, "there is a NUL character, which no text file has"));
        }
        if text.trim_start().is_empty() {
            return Err(Fault::whole("the file is empty"));
        }
        Ok(text)
    }
}

/// The extension that gives the format of the file `name`: in lower case, and looking past `.gz`.
pub fn extension(name: &str) -> String {
    let name = name.to_lowercase();
    let extension = Path::new(name.strip_suffix(".gz").unwrap_or(&name)).extension();
    extension.map(|extension| extension.to_string_lossy().into()).unwrap_or_default()
}

fn unreadable(name: &str, error: &io::Error) -> BadFile {
    Fault::whole(format!("cannot be read: {error}")).in_file(name)
}

fn read_within_limit(reader: impl Read, expected: u64) -> io::Result<Vec<u8>> {
    let too_large = || {
        io::Error::other(format!("the content is larger than the limit of {} MiB", MAX_BYTES >> 20))
    };
    if expected > MAX_BYTES as u64 {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(expected as usize);
    let mut limited = reader.take(MAX_BYTES as u64);
    limited.read_to_end(&mut bytes)?;
    if bytes.len() == MAX_BYTES && limited.into_inner().read(&mut [0])? > 0 {
        return Err(too_large());
    }
    Ok(bytes)
}

/// UTF-16 with no byte-order mark shows by the zero in each of its ASCII characters.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(256)].as_chunks::<2>().0;
    let mostly_zero = |side: usize| {
        let zeros = pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
        2 * zeros > pairs.len()
    };
    mostly_zero(1).then_some(UTF_16LE).or_else(|| mostly_zero(0).then_some(UTF_16BE))
}

fn decode(encoding: &'static Encoding, bytes: &[u8]) -> Result<String, Fault> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    let cause = || format!("the text is not valid {}; give its --encoding", encoding.name());
    let mut text = text.ok_or_else(|| Fault::whole(cause()))?.into_owned();
    text.shrink_to_fit();
    Ok(text)
}

/// The line, from 1, that holds the byte at `offset`.
fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + bytes[..offset].iter().filter(|&&byte| byte == b'\n').count()
}
