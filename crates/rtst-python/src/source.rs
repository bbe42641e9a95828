//! What is read: the bytes of a file, the cells of a frame, or the values of a dict.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use rtst::io::{self, Datum, Frame};
use serde_json::Value;

use crate::errors::{InputError, unlocked};
use crate::tree;

/// An input or a table of prices, under the name that messages give it.
#[pyclass(frozen, module = "rtst._native")]
pub(crate) struct Source {
    pub(crate) own: io::Source,
    tree: Option<Arc<Value>>,
}

/// A frame's column: doubles side by side, or a cell for each row.
#[derive(FromPyObject)]
enum Column {
    Doubles(PyBackedBytes),
    Cells(Vec<Option<Cell>>),
}

#[derive(FromPyObject)]
enum Cell {
    Text(PyBackedStr),
    Number(f64),
}

impl Column {
    fn cell(&self, row: usize) -> Datum<'_> {
        match self {
            Self::Doubles(data) => {
                tree::doubles(data.get(row * size_of::<f64>()..).unwrap_or_default())
                    .next()
                    .map_or(Datum::Missing, Datum::Number)
            }
            Self::Cells(cells) => match cells.get(row) {
                Some(Some(Cell::Text(text))) => Datum::Text(text),
                Some(&Some(Cell::Number(number))) => Datum::Number(number),
                _ => Datum::Missing,
            },
        }
    }
}

#[pymethods]
impl Source {
    #[staticmethod]
    fn of_bytes(py: Python<'_>, name: &str, content: &[u8]) -> PyResult<Self> {
        let own = unlocked(py, || Ok(io::Source::read(name, content)?))?;
        Ok(Self { own, tree: None })
    }

    #[staticmethod]
    fn of_columns(
        py: Python<'_>,
        name: &str,
        headings: Option<Vec<String>>,
        columns: Vec<Column>,
        rows: usize,
    ) -> PyResult<Self> {
        let own = unlocked(py, || {
            let mut frame = match &headings {
                Some(headings) => Frame::with_header(name, headings.iter().map(String::as_str))?,
                None => Frame::new(name),
            };
            for row in 0..rows {
                frame.push_row(columns.iter().map(|column| column.cell(row)))?;
            }
            Ok(frame.into())
        })?;
        Ok(Self { own, tree: None })
    }

    #[staticmethod]
    fn of_values(
        name: &str,
        values: &Bound<'_, PyAny>,
        simplify: &Bound<'_, PyAny>,
    ) -> PyResult<Self> {
        let tree = Arc::new(tree::of(values, simplify).map_err(|flaw| {
            let place = flaw.place.trim_start_matches('.');
            InputError::new_err(format!("{name}: {place}: {}", flaw.cause))
        })?);
        Ok(Self { own: io::Source::of_json(name, Arc::clone(&tree)), tree: Some(tree) })
    }

    /// The text of a source that was made of values.
    fn json(&self, py: Python<'_>) -> String {
        py.detach(|| self.tree.as_ref().map(|tree| tree.to_string()).unwrap_or_default())
    }
}
