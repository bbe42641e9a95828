//! The cells of an xlsx workbook's sheet.

use std::fmt::Write;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::{Grid, Search};
use crate::error::{Fault, quoted, some_of};
use crate::limits::{MAX_BYTES, MAX_SHEET_BYTES, beyond};
use crate::names::Directory;

/// How many rows of each sheet are read to choose between them.
const SAMPLE_ROWS: usize = 100;

/// The most columns that the format allows.
const MAX_COLUMNS: u32 = 16_384;

/// More bytes than any cell of a spreadsheet can hold.
const BLOCK: usize = 1 << 20;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn read(
    bytes: &[u8],
    search: &Search,
    warnings: &mut Vec<String>,
) -> Result<Grid, Fault> {
    check_unpacked_size(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheet = match search.sheet {
        Some(wanted) => {
            let sheets = workbook.sheet_names();
            let found = Directory::new(&sheets).find(wanted).ok().flatten();
            let cause = || format!("there is no {}, only {}", quoted(wanted), some_of(&sheets));
            sheets[found.ok_or_else(|| Fault::at(search.sheet_flag, cause()))?].clone()
        }
        None => likeliest_sheet(&mut workbook, search, warnings)?,
    };
    cells(&mut workbook, &sheet, usize::MAX)
}

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::whole(format!("this cannot be read as an xlsx workbook: {error}"))
}

/// Counts the bytes that come out of the archive, since the sizes that it states may be false.
///
/// Sheets are read one tag at a time, so they may be larger than the parts that are held whole.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut in_sheets, mut in_others, mut block) = (0, 0, Vec::new());
    for at in 0..archive.len() {
        let name = archive.name_for_index(at).and_then(Result::ok).unwrap_or_default();
        let is_sheet = name.contains("worksheets/");
        let (total, limit) =
            if is_sheet { (&mut in_sheets, MAX_SHEET_BYTES) } else { (&mut in_others, MAX_BYTES) };
        let mut part = archive.by_index(at).map_err(damaged)?;
        while part.by_ref().take(BLOCK as u64).read_to_end(&mut block).map_err(damaged)? > 0 {
            *total += block.len();
            if *total > limit {
                return Err(Fault::whole(beyond(limit, "bytes in the unpacked workbook")));
            }
            if is_sheet && block.len() == BLOCK && !block.contains(&b'<') {
                return Err(Fault::whole(beyond(BLOCK, "bytes in one cell")));
            }
            block.clear();
        }
    }
    Ok(())
}

/// The one visible sheet that has the headings, or else the one that has any cells.
fn likeliest_sheet(
    workbook: &mut Workbook,
    search: &Search,
    warnings: &mut Vec<String>,
) -> Result<String, Fault> {
    let shown = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let mut scored = Vec::new();
    for name in shown.map(|sheet| sheet.name.clone()).collect::<Vec<_>>() {
        let sample = cells(workbook, &name, SAMPLE_ROWS)?;
        if sample.len() > 0 {
            scored.push((name, sample.likeliest_header(search.is_heading).1.min(2)));
        }
    }
    let best = scored.iter().map(|&(_, score)| score).max();
    let fitting = scored.iter().filter(|sheet| Some(sheet.1) == best).map(|sheet| &sheet.0);
    match fitting.collect::<Vec<_>>()[..] {
        [] => Err(Fault::whole("the workbook is empty")),
        [only] => {
            if scored.len() > 1 {
                let flag = search.sheet_flag;
                warnings.push(format!("the sheet {} is read; {flag} picks another", quoted(only)));
            }
            Ok(only.clone())
        }
        ref several => Err(Fault::whole(format!(
            "it is ambiguous which sheet to read: give {} with one of {}",
            search.sheet_flag,
            some_of(several)
        ))),
    }
}

fn cells(workbook: &mut Workbook, sheet: &str, most_rows: usize) -> Result<Grid, Fault> {
    let mut reader = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let (mut grid, mut line, mut text) = (Grid::default(), 1, String::new());
    while let Some(cell) = reader.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        let is_typed = show(cell.get_value(), &mut text);
        if text.is_empty() {
            continue;
        }
        if row as usize + 1 > line {
            grid.end_row(line)?;
            line = row as usize + 1;
        }
        if grid.len() >= most_rows {
            break;
        }
        if row as usize + 1 < line || (column as usize) < grid.filled() || column >= MAX_COLUMNS {
            return Err(damaged(format!("the cells near row {line} are out of order")));
        }
        while grid.filled() < column as usize {
            grid.push("", false)?;
        }
        grid.push(&text, is_typed)?;
    }
    grid.end_row(line)?;
    Ok(grid)
}

/// Puts a value into `text`, and says whether it is a number.
fn show(value: &DataRef, text: &mut String) -> bool {
    text.clear();
    // Writing to a string cannot fail.
    let _ = match value {
        DataRef::Empty => Ok(()),
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) => write!(text, "{number}"),
        DataRef::Bool(truth) => write!(text, "{truth}"),
        DataRef::Error(error) => write!(text, "{error}"),
        DataRef::SharedString(shared) => text.write_str(shared),
        DataRef::String(own) | DataRef::DateTimeIso(own) | DataRef::DurationIso(own) => {
            text.write_str(own)
        }
        DataRef::DateTime(date) if date.is_datetime() && (1.0..3e6).contains(&date.as_f64()) => {
            match date.to_ymd_hms_milli() {
                (year, month, day, 0, 0, ..) => write!(text, "{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, ..) => {
                    write!(text, "{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                }
            }
        }
        DataRef::DateTime(time) => {
            let minutes = (time.as_f64() * 24.0 * 60.0).round() as i64;
            write!(text, "{}:{:02}", minutes / 60, minutes % 60)
        }
    };
    matches!(value, DataRef::Int(_) | DataRef::Float(_))
}
