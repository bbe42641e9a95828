//! The cells of an xlsx workbook's sheet.

mod marks;
mod sheet;

use std::io::{Cursor, Read};

use calamine::{Reader, SheetType, SheetVisible, Xlsx};

use self::marks::{Archive, Marks, damaged};
use self::sheet::{Sheet, Workbook};
use super::date::Date;
use crate::dialect::Search;
use crate::error::{Fault, quoted, some_of};
use crate::grid::{Cell, Grid, PREAMBLE};
use crate::limits::{MAX_BYTES, MAX_SHEET_BYTES, beyond};
use crate::names::{Directory, folded};

/// More bytes than any cell of a spreadsheet can hold.
const BLOCK: usize = 1 << 20;

pub(super) fn read(
    bytes: &[u8],
    search: &Search,
    skips_hidden: bool,
    warnings: &mut Vec<String>,
) -> Result<Grid, Fault> {
    let mut archive = Archive::new(Cursor::new(bytes)).map_err(damaged)?;
    check_unpacked_size(&mut archive)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let name = match search.sheet.zip(search.sheet_flag) {
        Some((wanted, flag)) => {
            let sheets = workbook.sheet_names();
            let found = Directory::new(&sheets).find(wanted).ok().flatten();
            let cause = || format!("there is no {}, only {}", quoted(wanted), some_of(&sheets));
            sheets[found.ok_or_else(|| Fault::at(flag, cause()))?].clone()
        }
        None => likeliest_sheet(&mut workbook, search, warnings)?,
    };
    let marks = Marks::read(&mut archive, &name)?;
    let sheet = Sheet::new(marks, skips_hidden).read(&mut workbook, &name, usize::MAX)?;
    warnings.extend(sheet.covered);
    warnings.extend(sheet.struck.map(|row| {
        format!(
            "row {row} is struck through, but is read like any other; delete what no longer holds"
        )
    }));
    if let Some((first, others)) = sheet.hidden.split_first().filter(|_| !skips_hidden) {
        let more = others.first().map(|_| format!(", like {} more,", others.len()));
        warnings.push(format!(
            "row {first} is hidden{} but is read; --skip-hidden leaves hidden rows out",
            more.as_deref().unwrap_or(",")
        ));
    }
    Ok(sheet.grid)
}

/// Counts the bytes that come out of the archive, since the sizes that it states may be false.
///
/// Sheets are read one tag at a time, so they may be larger than the parts that are held whole.
fn check_unpacked_size(archive: &mut Archive) -> Result<(), Fault> {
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
        let sample = Sheet::default().read(workbook, &name, PREAMBLE)?.grid;
        if sample.len() > 0 {
            scored.push((name, fit(&sample, search)));
        }
    }
    let best = scored.iter().map(|&(_, score)| score).max();
    let fitting = scored.iter().filter(|sheet| Some(sheet.1) == best).map(|sheet| &sheet.0);
    match fitting.collect::<Vec<_>>()[..] {
        [] => Err(Fault::whole("the workbook is empty")),
        [only] => {
            if scored.len() > 1 {
                let cure = search.sheet_flag.map(|flag| format!("; {flag} picks another"));
                let (name, cure) = (quoted(only), cure.unwrap_or_default());
                warnings.push(format!("the sheet {name} is read{cure}"));
            }
            Ok(only.clone())
        }
        ref several => Err(Fault::whole(format!(
            "it is ambiguous which sheet to read: {} one of {}",
            search
                .sheet_flag
                .map_or("make a file of just".into(), |flag| format!("give {flag} with")),
            some_of(several)
        ))),
    }
}

/// How well the first rows of a sheet fit the search.
fn fit(sample: &Grid, search: &Search) -> (usize, usize) {
    let across = sample.likeliest_header(search.is_heading).1.min(2);
    if !search.may_be_turned || across > 1 {
        return (across, 0);
    }
    // The sheet of items also names them down a column, but it has no dates.
    let has = |test: &dyn Fn(Cell) -> bool| {
        sample.rows(0).any(|row| (0..row.len()).any(|column| test(row.cell(column))))
    };
    (
        across,
        usize::from(has(&Date::is_written)) + usize::from(!has(&|cell| folded(cell.text) == "now")),
    )
}
