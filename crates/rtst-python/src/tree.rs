//! Dicts, lists and arrays as the values of JSON, with no text in between.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBool, PyDict, PyFloat, PyInt, PyList, PyString};
use rtst::io::limits::MAX_VALUES;
use serde_json::{Map, Number, Value};

/// Deeper than either format goes. It ends the walk through a list that holds itself.
const MOST_DEPTH: usize = 16;

/// A copy of an array of doubles: a vector, or a matrix in rows of `width`.
#[pyclass(frozen, module = "rtst._native")]
pub(crate) struct Numbers {
    data: PyBackedBytes,
    width: Option<usize>,
}

#[pymethods]
impl Numbers {
    #[new]
    fn new(data: PyBackedBytes, width: Option<usize>) -> Self {
        Self { data, width }
    }
}

/// The doubles in `data`.
pub(crate) fn doubles(data: &[u8]) -> impl ExactSizeIterator<Item = f64> {
    data.as_chunks().0.iter().map(|&bytes| f64::from_ne_bytes(bytes))
}

/// A value that JSON cannot hold. Its place grows on the way up.
pub(crate) struct Flaw {
    pub(crate) place: String,
    pub(crate) cause: String,
}

impl Flaw {
    fn new(cause: impl Into<String>) -> Self {
        Self { place: String::new(), cause: cause.into() }
    }

    fn within(self, step: String) -> Self {
        Self { place: step + &self.place, ..self }
    }
}

impl From<PyErr> for Flaw {
    fn from(error: PyErr) -> Self {
        Self::new(Python::attach(|py| error.value(py).to_string()))
    }
}

/// The values of `object`. `simplify` turns whatever is not built in into what is, or into [`Numbers`].
pub(crate) fn of(object: &Bound<'_, PyAny>, simplify: &Bound<'_, PyAny>) -> Result<Value, Flaw> {
    Walk { simplify, room: MAX_VALUES }.value(object, 0)
}

struct Walk<'a, 'py> {
    simplify: &'a Bound<'py, PyAny>,
    room: usize,
}

impl Walk<'_, '_> {
    fn value(&mut self, object: &Bound<'_, PyAny>, depth: usize) -> Result<Value, Flaw> {
        if depth > MOST_DEPTH {
            return Err(Flaw::new("it is nested too deeply, or holds itself"));
        }
        if let Ok(float) = object.cast::<PyFloat>() {
            number(float.value())
        } else if let Ok(truth) = object.cast::<PyBool>() {
            Ok(truth.is_true().into())
        } else if object.is_instance_of::<PyInt>() {
            object.extract::<i64>().map(Value::from).or_else(|_| number(object.extract()?))
        } else if let Ok(text) = object.cast::<PyString>() {
            Ok(text.to_str()?.into())
        } else if object.is_none() {
            Ok(Value::Null)
        } else if let Ok(entries) = object.cast::<PyList>() {
            self.take(entries.len())?;
            list(entries.iter(), |entry| self.value(&entry, depth + 1))
        } else if let Ok(fields) = object.cast::<PyDict>() {
            self.take(fields.len())?;
            // Another thread may change the dict itself while `simplify` runs.
            let field = |(key, value): (Bound<'_, PyAny>, Bound<'_, PyAny>)| {
                let key = key.str()?.to_string_lossy().into_owned();
                let value = self.value(&value, depth + 1);
                let value = value.map_err(|flaw| flaw.within(format!(".{key}")))?;
                Ok::<_, Flaw>((key, value))
            };
            fields.copy()?.iter().map(field).collect::<Result<Map<_, _>, _>>().map(Value::Object)
        } else if let Ok(numbers) = object.cast::<Numbers>() {
            let Numbers { data, width } = numbers.get();
            let vector = |data| list(doubles(data), number);
            self.take(data.len() / size_of::<f64>())?;
            match width.filter(|&width| width > 0) {
                Some(width) => list(data.chunks(width.saturating_mul(size_of::<f64>())), vector),
                None => vector(data),
            }
        } else {
            self.value(&self.simplify.call1((object,))?, depth + 1)
        }
    }

    fn take(&mut self, values: usize) -> Result<(), Flaw> {
        let full = || Flaw::new(format!("there are more values than the limit of {MAX_VALUES}"));
        self.room = self.room.checked_sub(values).ok_or_else(full)?;
        Ok(())
    }
}

fn list<T>(
    entries: impl ExactSizeIterator<Item = T>,
    mut value: impl FnMut(T) -> Result<Value, Flaw>,
) -> Result<Value, Flaw> {
    let mut values = Vec::with_capacity(entries.len());
    for (at, entry) in entries.enumerate() {
        values.push(value(entry).map_err(|flaw| flaw.within(format!("[{at}]")))?);
    }
    Ok(Value::Array(values))
}

fn number(number: f64) -> Result<Value, Flaw> {
    let flaw = || Flaw::new(format!("it is {number}, but must be a finite number"));
    Number::from_f64(number).map(Value::Number).ok_or_else(flaw)
}
