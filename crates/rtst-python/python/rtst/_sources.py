"""What a call reads. Each is a copy that pickles, so a plan outlives changes to its input."""

from __future__ import annotations

import decimal
import numbers
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from . import _native, _tables
from ._errors import InputError
from ._sets import Part


@dataclass
class File:
    """The bytes of a file, and where it is if it is on a disk."""

    name: str
    content: bytes
    path: str | None = None

    @classmethod
    def open(cls, name: str) -> File:
        try:
            with open(name, "rb") as file:
                # The reader refuses what is past its limit.
                size = os.fstat(file.fileno()).st_size or _native.MAX_BYTES
                content = file.read(min(size, _native.MAX_BYTES) + 1)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{name}: cannot be read: {cause}") from error
        return cls(name, content, os.path.abspath(name))

    def source(self) -> _native.Source:
        return _native.Source.of_bytes(self.name.encode(errors="replace").decode(), self.content)


class Values:
    """A dict in one of the two formats, or a typed object."""

    name = "instance"

    def __init__(self, values: object) -> None:
        try:
            self._source = _native.Source.of_values(self.name, values, _simplified)
        except InputError as error:
            raise InputError(str(error).replace(": : ", ": ", 1)) from None

    def source(self) -> _native.Source:
        return self._source

    def __reduce__(self) -> tuple[type[File], tuple[str, bytes]]:
        return File, (self.name, self._source.json().encode())


Content: TypeAlias = File | Values | _tables.Table


def path_of(value: object) -> str | None:
    """The path that `value` is, if it is one."""
    return os.fsdecode(value) if isinstance(value, str | os.PathLike) else None


def table_or_file(name: str, value: object) -> Content:
    """A path's file, or else the table that messages will call `name`."""
    path = path_of(value)
    return _tables.table(name, value) if path is None else File.open(path)


def _simplified(value: Any) -> object:
    """An object that JSON does not have, in terms of those that it does."""
    if isinstance(value, Part):
        return value.to_dict()
    if isinstance(value, np.ndarray):
        return _of_array(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, tuple | range | set | frozenset):
        return list(value)
    if isinstance(value, np.bool_ | np.integer) and not isinstance(value, np.timedelta64):
        return value.item()
    if isinstance(value, numbers.Real | decimal.Decimal):
        return float(value)
    if hasattr(value, "__array__") and not isinstance(value, np.generic):
        return _of_array(np.asarray(value))
    raise TypeError(f"it is of type {type(value).__name__}, which is no number, text or list")


def _of_array(array: Any) -> object:
    if max((array.size, *array.shape)) > _native.MAX_VALUES:
        raise ValueError(f"there are more values than the limit of {_native.MAX_VALUES}")
    if array.dtype.kind not in "fiubUOT":
        raise TypeError(f"it holds {array.dtype}, but must hold real numbers")
    is_plain = array.dtype.kind in "fiu" and array.size and not np.ma.isMaskedArray(array)
    if not is_plain or array.ndim not in (1, 2):
        return array.tolist()
    # Whatever the array's strides and byte order, this is its values row by row.
    data = np.asarray(array, dtype=float).tobytes()
    return _native.Numbers(data, array.shape[1] if array.ndim == 2 else None)
