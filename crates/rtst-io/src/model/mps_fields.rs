//! The lines of an MPS file: its headings, and the two ways to split the rest into fields.

use std::ops::Range;

pub(super) const SECTIONS: [&str; 9] =
    ["NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA"];
pub(super) const OTHER_SECTIONS: [&str; 9] = [
    "SOS",
    "SETS",
    "QUADOBJ",
    "QMATRIX",
    "QSECTION",
    "QCMATRIX",
    "CSECTION",
    "INDICATORS",
    "GENCONS",
];

/// The columns of a line's fields in the fixed format.
const FIXED_FIELDS: [Range<usize>; 6] = [1..3, 4..12, 14..22, 24..36, 39..47, 49..61];

/// A line's fields by their columns, unless something stands between them.
pub(super) fn fixed_fields(line: &str) -> Option<Vec<&str>> {
    let is_inside = |at: usize| FIXED_FIELDS.iter().any(|field| field.contains(&at));
    let fits =
        line.is_ascii() && line.bytes().enumerate().all(|(at, b)| b == b' ' || is_inside(at));
    let field = |at: &Range<usize>| line.get(at.start..at.end.min(line.len())).map(str::trim);
    fits.then(|| FIXED_FIELDS.iter().filter_map(field).filter(|field| !field.is_empty()).collect())
}

/// A line's fields by the blanks between them. No line has more than six.
pub(super) fn free_fields(line: &str) -> Option<Vec<&str>> {
    Some(line.split_whitespace().take(7).collect())
}

/// The sense in PuLP's comment `*SENSE:Maximize`, which may be all that marks a maximization.
pub(super) fn sense_in_comment(comment: &str) -> Option<&str> {
    let (key, sense) = comment.trim_start_matches(['*', ' ', '\t']).split_once(':')?;
    key.trim().eq_ignore_ascii_case("SENSE").then(|| sense.trim())
}
