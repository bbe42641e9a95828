"""Matrices, dense or sparse, as the rows and triples of the two formats."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

import numpy as np
import numpy.typing as npt


class Sparse(Protocol):
    """A sparse matrix of SciPy."""

    def tocoo(self) -> Any: ...


Matrix: TypeAlias = npt.ArrayLike | Sparse


@dataclass(frozen=True, eq=False)
class Rows:
    """The rows `matrix @ x SENSE rhs`.

    `sense` is `"<="`, `">="` or `"="`. It and `rhs` are one for all rows, or one for each. Only
    limits have `names`.

    >>> Rows([[1, 0, 2]], "<=", 2).to_list(3)[0]["terms"].tolist()
    [[0.0, 1.0], [2.0, 2.0]]
    """

    matrix: Matrix
    sense: str | Sequence[str]
    rhs: npt.ArrayLike
    names: Sequence[str] | None = None

    def to_list(self, width: int) -> list[dict[str, Any]]:
        """The rows as the formats have them, if the matrix has `width` columns."""
        entries, (count, columns) = triples(self.matrix)
        if columns != width:
            raise ValueError(f"a matrix of rows has {columns} columns, but must have {width}")
        starts = np.searchsorted(entries[:, 0], np.arange(count + 1))
        fields = {"sense": self.sense, "rhs": self.rhs, "name": self.names}
        each = {key: _each(key, own, count) for key, own in fields.items() if own is not None}
        return [
            {"terms": entries[starts[row] : starts[row + 1], 1:]}
            | {key: values[row] for key, values in each.items()}
            for row in range(count)
        ]


def triples(matrix: Any) -> tuple[npt.NDArray[np.float64], tuple[int, int]]:
    """The row, column and value of each entry that is not zero, by rows, and the matrix's shape."""
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocsr().tocoo()
        rows, columns, values, shape = sparse.row, sparse.col, sparse.data, sparse.shape
    else:
        dense = np.atleast_2d(np.asarray(matrix))
        if dense.ndim != 2:
            raise ValueError(f"a matrix has {dense.ndim} dimensions, but must have two")
        rows, columns = np.nonzero(dense != 0)
        values, shape = dense[rows, columns], dense.shape
    if values.dtype.kind not in "fiubO":
        raise ValueError(f"a matrix holds {values.dtype}, but must hold real numbers")
    return np.column_stack([rows, columns, values.astype(float)]), (shape[0], shape[1])


def _each(name: str, given: Any, count: int) -> list[Any]:
    values = np.asarray(given)
    if values.shape not in ((), (count,)):
        raise ValueError(f"`{name}` has the shape {values.shape}, but there are {count} rows")
    return list(np.broadcast_to(values, count).tolist())
