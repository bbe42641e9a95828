"""Frames, series, arrays and mappings as the cells of a table, for the reader of files."""

from __future__ import annotations

import decimal
import numbers
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._errors import InputError, wrong_type

Cell: TypeAlias = str | float | None
Column: TypeAlias = bytes | list[Cell]

# A double has no room for a whole number past this, such as a long article number.
_EXACT = 2**53


@dataclass
class Table:
    """A copy of a table's cells. A column of numbers is kept as doubles, side by side."""

    name: str
    headings: list[str] | None
    columns: list[Column]
    rows: int
    # The user's own rows, from which a plan's frame takes its labels.
    original: Any = None

    def source(self) -> _native.Source:
        try:
            return _native.Source.of_columns(self.name, self.headings, self.columns, self.rows)
        except (TypeError, UnicodeError) as error:
            raise InputError(f"{self.name}: a cell is not valid Unicode") from error


def is_a(value: object, library: str, *kinds: str) -> bool:
    """Whether `value` is of one of a library's types. No library is imported to find out."""
    module = sys.modules.get(library)
    return any(isinstance(value, getattr(module, kind, ())) for kind in kinds)


def is_frame(value: object) -> bool:
    return is_a(value, "pandas", "DataFrame") or is_a(value, "polars", "DataFrame", "LazyFrame")


def table(name: str, data: Any) -> Table:
    """The table that `data` stands for.

    A series or a mapping of numbers is a list of names and prices. A vector is one row of prices.
    """
    if is_a(data, "pandas", "DataFrame"):
        return _of_pandas(name, data)
    if is_a(data, "pandas", "Series"):
        return _of_pandas(name, _as_frame(data))
    if is_a(data, "polars", "DataFrame", "LazyFrame"):
        data = data.collect() if is_a(data, "polars", "LazyFrame") else data.clone()
        columns = [_of_polars(series) for series in data.get_columns()]
        return Table(name, data.columns, columns, data.height, data)
    if isinstance(data, Mapping):
        return _of_mapping(name, data)
    if hasattr(data, "__array__") or isinstance(data, list | tuple):
        return _of_array(name, data)
    raise wrong_type(name, data, "a path, a frame, a series, a dict or an array")


def index_headings(frame: Any) -> list[str]:
    """The headings under which a pandas frame's index becomes columns, if it says anything."""
    if not _has_labels(frame.index):
        return []
    return [_heading(level) for level in frame.index.names]


def cells(values: Iterable[object]) -> list[Cell]:
    """A column of any objects."""
    column = [_cell(value) for value in values]
    # Times that are all midnight are dates.
    texts = [cell for cell in column if isinstance(cell, str)]
    if texts and all(text[10:19] == " 00:00:00" for text in texts):
        return [cell[:10] if isinstance(cell, str) else cell for cell in column]
    return column


def _cell(value: Any) -> Cell:
    if value is None or isinstance(value, str | float):
        return value
    if isinstance(value, np.datetime64):
        return _cell(value.astype("datetime64[us]").item())
    if isinstance(value, bool | np.bool_ | np.timedelta64):
        return str(value)
    if isinstance(value, numbers.Integral) and abs(int(value)) > _EXACT:
        return str(value)
    if isinstance(value, numbers.Real | decimal.Decimal):
        return float(value)
    if is_a(value, "pandas", "Period"):
        return str(value if value.freqstr == "M" else value.start_time)
    pandas = sys.modules.get("pandas")
    return None if pandas and (value is pandas.NA or value is pandas.NaT) else str(value)


def _column(values: Any) -> Column:
    kind = values.dtype.kind
    if np.ma.isMaskedArray(values):
        return cells(values.tolist())
    if kind == "f" or (kind in "iu" and np.all(np.abs(values.astype(float)) < _EXACT)):
        return bytes(values.astype(float).tobytes())
    return cells(values)


def _as_frame(series: Any) -> Any:
    if not _has_labels(series.index):
        if list(series.index) == list(range(len(series))):
            return series.to_frame(0).T
        series = series.rename_axis("name")
    # A row of a history is called by its date, which is no heading for prices.
    return series.to_frame(series.name if isinstance(series.name, str) else "price")


def _has_labels(index: Any) -> bool:
    """Whole numbers with no name are only what is left of a frame's first numbering."""
    return index.nlevels > 1 or index.name is not None or index.dtype.kind not in "iu"


def _heading(label: object) -> str:
    if isinstance(label, tuple):
        return " ".join(filter(None, map(_heading, label)))
    cell = cells([label])[0]
    return "" if cell is None else cell if isinstance(cell, str) else str(label)


def _of_pandas(name: str, frame: Any) -> Table:
    labels = index_headings(frame)
    parts = [frame.index.get_level_values(level) for level in range(len(labels))]
    parts += [series for _, series in frame.items()]
    # An extension type, such as whole numbers with gaps, has no plain array.
    columns = [
        _column(
            part.to_numpy() if isinstance(part.dtype, np.dtype) else part.to_numpy(dtype=object)
        )
        for part in parts
    ]
    # Even columns that pandas numbered are a header: only the reader knows if names are numbers.
    headings = labels + [_heading(label) for label in frame.columns]
    return Table(name, headings, columns, len(frame), frame.copy())


def _of_polars(series: Any) -> Column:
    if series.dtype.is_float() or (series.dtype.is_integer() and not series.null_count()):
        return _column(series.to_numpy())
    return cells(series.to_list())


def _of_mapping(name: str, data: Mapping[Any, Any]) -> Table:
    if not any(
        isinstance(value, Iterable) and not isinstance(value, str) for value in data.values()
    ):
        names: list[Cell] = [_heading(key) for key in data]
        return Table(name, None, [names, cells(data.values())], len(data))
    columns = [_array(name, values) for values in data.values()]
    if any(column.ndim != 1 or len(column) != len(columns[0]) for column in columns):
        raise InputError(f"{name}: its columns must be lists of one length")
    return Table(name, list(map(_heading, data)), list(map(_column, columns)), len(columns[0]))


def _of_array(name: str, data: Sequence[Any]) -> Table:
    rows = np.atleast_2d(_array(name, data))
    if rows.ndim != 2:
        raise InputError(f"{name}: it has {rows.ndim} dimensions, but a table has two")
    return Table(name, None, [_column(column) for column in rows.T], len(rows))


def _array(name: str, data: Any) -> Any:
    try:
        array = data if np.ma.isMaskedArray(data) else np.asarray(data)
    except ValueError:
        raise InputError(f"{name}: its rows must have one length") from None
    if max((array.size, *array.shape)) > _native.MAX_VALUES:
        raise InputError(f"{name}: there are more values than the limit of {_native.MAX_VALUES}")
    return array
