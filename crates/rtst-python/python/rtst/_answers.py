"""What `verify`, `complete`, `backtest` and `sweep` give."""

from __future__ import annotations

import html
import json
from typing import Any, Generic, NamedTuple, TypeVar, overload

from . import _frames
from ._errors import warn

T = TypeVar("T")

# JSON has 15 for 15.0. These fields hold amounts, which are floats whatever their value.
_AMOUNTS = {
    *("value", "bound", "lower_bound", "gap", "guarantee", "seconds", "budget", "chosen_budget"),
    *("usual", "all_now", "all_later", "worst_scenario", "worst_factors", "proven_range"),
    *("cost_now", "cost_later", "total", "mean", "worst", "hindsight_gap"),
}


def parsed(text: str) -> dict[str, Any]:
    """The fields of an answer's JSON."""

    def amount(value: Any) -> Any:
        if isinstance(value, list):
            return [float(entry) for entry in value]
        return float(value) if isinstance(value, int) else value

    def fields(given: dict[str, Any]) -> dict[str, Any]:
        return given | {key: amount(given[key]) for key in _AMOUNTS & given.keys()}

    return dict(json.loads(text, object_hook=fields))


class Field(Generic[T]):
    """An attribute that is the field of the same name in the command's JSON."""

    def __init__(self, doc: str) -> None:
        self.__doc__ = doc

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, answer: None, owner: type) -> Field[T]: ...
    @overload
    def __get__(self, answer: object, owner: type) -> T: ...
    def __get__(self, answer: Any, owner: type) -> Any:
        return self if answer is None else answer._field(self._name)


class Answer:
    """It prints as the command's table, and has the fields of its JSON as attributes and items."""

    def __init__(
        self, written: tuple[str, str, str, list[str]], library: _frames.Library | None
    ) -> None:
        self._json, self._csv, self._summary, warnings = written
        self._fields, self._library = self.to_dict(), library
        warn(warnings)

    def to_dict(self) -> dict[str, Any]:
        """What the command prints with `--json`."""
        return parsed(self._json)

    def __getitem__(self, field: str) -> Any:
        return self._fields[field]

    def __repr__(self) -> str:
        return self._summary.rstrip()

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(repr(self))}</pre>"

    def _field(self, name: str) -> Any:
        return self._fields.get(name)


class Verdict(Answer):
    """Whether a plan's worst-case total is what it claims. It is true if so."""

    verified = Field[bool]("Whether the proof holds.")
    value = Field[float]("The claim.")
    proven_range = Field[list[float] | None]("The totals between which the worst case lies.")
    reason = Field[str | None]("Why the proof does not hold.")

    def __bool__(self) -> bool:
        return self.verified


class Completion(Answer):
    """The best way to finish a plan at known prices."""

    first_stage = Field[list[int]]("What was bought before.")
    second_stage = Field[list[int]]("What is still to buy, or the later variables that are 1.")
    second_stage_names = Field[list[str] | None]("Their names, if they have any.")
    cost_now = Field[float]("The first stage's part of the total.")
    cost_later = Field[float]("The second stage's part.")
    total = Field[float]("Both parts.")
    value = Field[float]("The worst-case total that the plan promised.")
    in_set = Field[bool | None]("Whether the prices are in the set, if that could be found out.")
    row = Field[str]("The date or label of the prices that were used.")

    def to_frame(self) -> Any:
        """A row for each item that is still to buy, with its price."""
        return _frames.frame(_frames.columns_of(self._csv), self._library)


class Spread(NamedTuple):
    """One way's totals over all rows of prices."""

    mean: float
    worst: float


class Backtest(Answer):
    """A plan over rows of prices, beside other ways to buy. One that is not allowed is `None`."""

    rows = Field[int]("The number of rows.")
    plan = Field[Spread]("The plan's first stage now, and the cheapest rest later.")
    all_now = Field[Spread | None]("The cheapest solution at today's prices.")
    all_later = Field[Spread | None]("The cheapest solution at each row's prices.")
    hindsight = Field[Spread | None]("The best of both stages for one who knows each row.")
    hindsight_gap = Field[float]("The largest gap that a search for hindsight left open.")
    value = Field[float]("The worst-case total that the plan promised.")
    rows_above_value = Field[int]("The rows on which it did worse than that.")

    def to_frame(self) -> Any:
        """Each row's date, and the total of each way."""
        return _frames.frame(_frames.columns_of(self._csv), self._library)

    def _field(self, name: str) -> Any:
        value = self._fields.get(name)
        return Spread(value["mean"], value["worst"]) if isinstance(value, dict) else value


class Sweep(Answer):
    """The best plan for each of several sizes of the set."""

    varied = Field[str]("What a row's `budget` is: a `budget`, a `radius` or a `scale`.")
    rows = Field[list[dict[str, Any]]]("Each size's figures and first stage.")

    def to_frame(self) -> Any:
        """A row for each `budget`: `value`, `usual`, `first_stage_size`, `held` and the proof."""
        columns = {key: [row[key] for row in self.rows] for key in _frames.columns_of(self._csv)}
        return _frames.frame(dict(columns), self._library)
