"""The keywords, and the flags that they stand for. The command's own parser checks their values."""

import difflib
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

import numpy as np
import numpy.typing as npt

from ._errors import InputError, InputTypeError, wrong_type


class Frame(Protocol):
    """A frame or a series of pandas or Polars."""

    def to_numpy(self) -> Any: ...


FilePath: TypeAlias = str | os.PathLike[str]
Tabular: TypeAlias = FilePath | Frame | Mapping[Any, Any] | npt.NDArray[Any] | Sequence[Any]
Items: TypeAlias = str | int | Iterable[str | int]
Ratio: TypeAlias = float | str
Limit: TypeAlias = str | tuple[str, Tabular]


class Running(TypedDict, total=False):
    """Time and threads."""

    time_limit: float | None
    threads: int | None


class Reading(Running, total=False):
    """How tables are read."""

    sheet: str | None
    prices_sheet: str | None
    decimal: Literal["point", "comma", ".", ","] | None
    dates: Literal["day-first", "month-first", "dmy", "mdy"] | None
    price_column: str | None
    delimiter: str | None
    encoding: str | None
    totals: Literal["skip", "keep"] | None
    skip_gaps: bool
    fill_gaps: bool
    negative_as_zero: bool
    skip_hidden: bool


class Describing(Reading, total=False):
    """What makes an instance of an input."""

    format: str | None
    column: Mapping[str, str] | str | Sequence[str] | None
    select: int | Literal["all"] | None
    one_per: str | None
    at_most_one_per: str | None
    from_: object
    to: object
    two_way: bool
    allow_cycles: bool
    tree: bool
    integral: bool
    buy_now: Items | None
    not_now: Items | None
    name: str | Sequence[str] | None
    quantity: str | None
    market: str | None
    limit: Limit | Sequence[Limit] | None
    allow_no_bid: bool
    observed: Tabular | None
    cover: Ratio | None
    budget: float | None
    relative_budget: float | None
    premium: Ratio | None
    rise: Ratio | None
    congested: FilePath | None
    fit: Literal["hull", "discrete", "ellipsoid"] | None
    radius: float | None
    decide_now: str | Sequence[str] | None
    deviations: Tabular | None


class Solving(Describing, total=False):
    """How a plan is searched for."""

    method: str | None
    gap: Ratio | None
    epsilon: Ratio | None


SWITCHES = {name for name, kind in Solving.__annotations__.items() if kind is bool}
LISTS = {"buy_now", "not_now", "name", "decide_now"}


def check(keywords: Mapping[str, object], known: type) -> dict[str, Any]:
    """The `keywords` that are not `None`, if all are among those of `known`."""
    names = known.__annotations__
    for keyword in keywords:
        if keyword not in names:
            meant = [] if keyword in Solving.__annotations__ else list(names)
            hint = "".join(
                f"; did you mean {m}?" for m in difflib.get_close_matches(keyword, meant, 1)
            )
            raise InputTypeError(f"this call has no keyword {keyword}{hint}")
    return {keyword: value for keyword, value in keywords.items() if value is not None}


def flags(keywords: Mapping[str, object]) -> list[str]:
    """The flags for `keywords` whose tables have been replaced by their names.

    >>> flags({"from_": 3, "name": ["Lane", "Carrier"], "tree": True, "two_way": False})
    ['--from=3', '--name=Lane,Carrier', '--tree']
    """
    args = []
    for keyword, value in keywords.items():
        flag = "--" + keyword.rstrip("_").replace("_", "-")
        if keyword in SWITCHES:
            if not isinstance(value, bool | np.bool_):
                raise wrong_type(keyword, value, "True or False")
            args += [flag] * bool(value)
        else:
            args += [f"{flag}={text}" for text in _texts(keyword, value)]
    return args


def several(value: object) -> list[Any]:
    """The entries of a collection, or else the value alone."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    is_one = isinstance(value, str | bytes | Mapping)
    return list(value) if isinstance(value, Iterable) and not is_one else [value]


def check_text(texts: Iterable[str]) -> None:
    """Refuse half a surrogate pair, which Python lets a text hold."""
    for text in texts:
        try:
            os.fsencode(text)
        except UnicodeError:
            raise InputError(f"{text!r} is not valid Unicode") from None


def _texts(keyword: str, value: object) -> list[str]:
    if keyword == "column" and isinstance(value, Mapping):
        return [f"{role}={heading}" for role, heading in value.items()]
    if keyword in ("column", "limit"):
        return [_text(keyword, entry) for entry in several(value)]
    if keyword in LISTS:
        entries = [_text(keyword, entry) for entry in several(value)]
        return [",".join(entries)] if entries else []
    # A graph's node may be any object, such as a pair.
    return [str(value) if keyword in ("from_", "to") else _text(keyword, value)]


def _text(keyword: str, value: object) -> str:
    if isinstance(value, bool | np.bool_ | Iterable) and not isinstance(value, str):
        raise wrong_type(keyword, value, "a text or a number")
    return str(value)
