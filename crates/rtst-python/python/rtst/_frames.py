"""Answers as frames, in the labels of the user's input."""

import csv
import html
import importlib
import io
import itertools
import re
import sys
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

from ._tables import Table, is_a

Library: TypeAlias = Literal["pandas", "polars"]
Columns: TypeAlias = dict[str, Sequence[Any]]

# The columns that a plan's table starts with. The user's own come after them.
_PLAN_COLUMNS = 6
_SHOWN_ROWS = 20
_TEXTS = {"name", "date"}
# A zero in front marks a label, such as a postal code.
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?([eE][-+]?\d+)?")
# The quote that keeps a spreadsheet from running a text as a formula.
_GUARD = re.compile(r"^'(?=\s*[=+@-]|[\t\r])")


def columns_of(text: str) -> Columns:
    """The columns of a table that rtst wrote."""
    headings, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff"), newline=""))
    cells = zip(*rows, strict=True) if rows else [()] * len(headings)
    return {
        _GUARD.sub("", heading): _typed(heading, own)
        for heading, own in zip(headings, cells, strict=True)
    }


def _typed(heading: str, cells: Sequence[str]) -> list[Any]:
    if heading not in _TEXTS and all(not cell or _NUMBER.fullmatch(cell) for cell in cells):
        is_whole = all(cell.lstrip("-").isdigit() for cell in cells)
        return [(int if is_whole else float)(cell) if cell else None for cell in cells]
    return [_GUARD.sub("", cell) for cell in cells]


def library_of(table: Table | None) -> Library | None:
    return "polars" if table and is_a(table.original, "polars", "DataFrame") else None


def frame(columns: Columns, library: Library | None) -> Any:
    """A frame of `library`, or else of whichever is installed."""
    for name in [library] if library else ["pandas", "polars"]:
        try:
            module = importlib.import_module(name)
        except ImportError:
            continue
        return module.DataFrame(columns, **({"strict": False} if name == "polars" else {}))
    raise ImportError(f"a frame needs {library or 'pandas or polars'}: install it with pip")


def plan_frame(columns: Columns, table: Table | None, lines: list[int] | None) -> Any:
    """A plan's table. Where its input was in memory, that has the last word on its own columns."""
    if table is None or table.original is None or lines is None:
        return frame(columns, None)
    own, rows = table.original, [line - 1 for line in lines]
    result = dict(itertools.islice(columns.items(), _PLAN_COLUMNS))
    # The arcs that `two_way` adds come last, and repeat a row with its ends swapped.
    forward = len(set(rows))
    if isinstance(own, dict):
        for heading, values in own.items():
            back = own[{"from": "to", "to": "from"}.get(heading, heading)]
            cells = [values[row] for row in rows[:forward]] + [back[row] for row in rows[forward:]]
            result |= dict.fromkeys(_kept(heading, result, columns), cells)
        return frame(result, None)

    is_polars = is_a(own, "polars", "DataFrame")
    own = own[rows] if is_polars else own.iloc[rows]
    for label, series in zip(own.columns, own, strict=True) if is_polars else own.items():
        for heading in _kept(label, result, columns):
            is_written = forward < len(rows) and heading in columns
            result[heading] = (
                columns[heading] if is_written else series if is_polars else series.array
            )
    if is_polars:
        return frame(result, "polars")
    return sys.modules["pandas"].DataFrame(result, index=own.index)


def _kept(heading: Any, result: Columns, written: Columns) -> list[Any]:
    """The heading of a user's column beside the plan's, or none if it only repeats one of them."""
    if str(heading).strip().lower() not in result and heading not in result:
        return [heading]
    return [renamed for renamed in [f"{heading} (input)"] if renamed in written]


def as_html(caption: str, headings: Iterable[str], rows: Sequence[Sequence[object]]) -> str:
    """A small table for a notebook. All that it is given stays text."""

    def line(tag: str, cells: Iterable[object]) -> str:
        texts = (html.escape(shown(cell)) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

    body = "".join(line("td", row) for row in rows[:_SHOWN_ROWS])
    more = len(rows) - _SHOWN_ROWS
    # MathJax would take what stands between two dollar signs for a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{html.escape(caption)}</p>'
        + (
            f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"
            * bool(rows)
        )
        + (f"<p>and {more:,} more</p>" * (more > 0))
        + "</div>"
    )


def shown(cell: object) -> str:
    """A cell for a person.

    >>> shown(1234567.891), shown(0.012345678), shown(None)
    ('1,234,568', '0.0123457', '')
    """
    if isinstance(cell, float):
        return f"{cell:,.0f}" if 1e5 <= abs(cell) < 1e15 else f"{cell:,.6g}"
    return "" if cell is None else str(cell)
