"""The commands that start from an input."""

from __future__ import annotations

import gzip
import numbers
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

from . import _frames, _keywords, _native
from ._answers import Sweep
from ._errors import InputError, InputTypeError, StoppedError, warn, wrong_type
from ._keywords import Describing, FilePath, Frame, Items, Solving
from ._model import Instance, Program
from ._plan import Plan
from ._request import Request
from ._running import Listener, run
from ._sources import File, path_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")


class Graph(Protocol):
    """A graph of NetworkX."""

    def is_directed(self) -> bool: ...


Input: TypeAlias = FilePath | Frame | Graph | Mapping[str, Any] | Instance | Program


def solve(data: Input, /, *, progress: Listener = True, **keywords: Unpack[Solving]) -> Plan:
    """Find what to buy now so that the worst total is least.

    `data` is a path, a frame of pandas or Polars, a NetworkX graph, a dict in the format `rtst/1`
    or `rtst-program/1`, an `Instance` or a `Program`. Each keyword is the flag of that name in
    `rtst solve --help`, and `from_` is `--from`. Where a flag takes a table, a frame will do.

    Ctrl-C ends the search, and its best plan is returned with the status `interrupted`. Work that
    takes over a second shows its `progress`, unless that is `False`. If it is a function, that gets
    a `Progress` ten times a second and at the end, and stops the search by returning `True`.

    >>> import pandas as pd
    >>> offers = pd.DataFrame(
    ...     {"now": [13, 7.5, 15], "nominal": [8, 7, 14], "worst": [10, 15, 20]},
    ...     index=["north", "south", "east"],
    ... )
    >>> solve(offers, select=2, budget=8).to_frame()["decision"].to_dict()
    {'north': 'wait', 'south': 'now', 'east': 'wait'}
    """
    request = Request(data, _keywords.check(keywords, Solving))
    return _decide(request, keywords.get("method") or "auto", _native.Input.solve, progress)


def evaluate(
    data: Input, /, first_stage: Items, *, progress: Listener = True, **keywords: Unpack[Describing]
) -> Plan:
    """Find the worst case of a `first_stage` of your own: a list of items' names or numbers.

    >>> import rtst
    >>> later = rtst.AbsoluteBudget(nominal=[8, 7, 14], deviation=[2, 8, 6], budget=8)
    >>> evaluate(rtst.Instance(rtst.Selection(2), [13, 7.5, 15], later), [0, 1]).value
    20.5
    """
    names: list[str] = []
    items: list[int] = []
    for item in _keywords.several(first_stage):
        if isinstance(item, str):
            names.append(item)
        elif isinstance(item, bool) or not isinstance(item, numbers.Integral):
            raise wrong_type("an item of first_stage", item, "a name or a whole number")
        elif not 0 <= int(item) < _native.MAX_VALUES:
            raise InputError(f"--first-stage: there is no item {item}")
        else:
            items.append(int(item))
    request = Request(data, _keywords.check(keywords, Describing))
    chosen = ",".join(names)
    return _decide(
        request, "evaluate", lambda read, job: read.evaluate(job, chosen, items), progress
    )


def sweep(
    data: Input,
    /,
    budgets: Iterable[float] | None = None,
    *,
    progress: Listener = True,
    **keywords: Unpack[Solving],
) -> Sweep:
    """Solve for each of several `budgets`, or for a range around the input's own.

    >>> import rtst
    >>> later = rtst.AbsoluteBudget(nominal=[8, 7, 14], deviation=[2, 8, 6], budget=8)
    >>> rows = sweep(rtst.Instance(rtst.Selection(2), [13, 7.5, 15], later), [0, 8]).rows
    >>> [row["value"] for row in rows]
    [15.0, 17.5]
    """
    given = budgets.split(",") if isinstance(budgets, str) else _keywords.several(budgets)
    try:
        sizes = [] if budgets is None else [float(size) for size in given]
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"--budgets: each must be a number: {error}") from None
    request = Request(data, _keywords.check(keywords, Solving))
    job = _native.Job(request.args)
    written = _work(request, job, lambda read, job: read.sweep(job, sizes), progress, is_sweep=True)
    warn(written[0])
    return Sweep(written[1], _frames.library_of(request.table))


def load(path: FilePath, data: Input | None = None, /, **keywords: Unpack[Describing]) -> Plan:
    """Open a plan that `Plan.save` or the command's `-o` wrote.

    One that was made of files finds them again. Any other needs its `data` and keywords.
    """
    name, given = path_of(path), _keywords.check(keywords, Describing)
    if name is None:
        raise wrong_type("path", path, "a path")
    if data is None and given:
        raise InputTypeError("a plan remembers its keywords: give them only beside its input")
    content = File.open(name).content
    try:
        text = (gzip.decompress(content) if name.endswith(".gz") else content).decode("utf-8-sig")
    except (OSError, EOFError, UnicodeError) as error:
        raise InputError(f"{name}: cannot be read: {error}") from None
    plan = Plan(os.path.abspath(name) if data is None else Request(data, given), text)
    warn(plan._restore(name))
    return plan


def _decide(
    request: Request,
    method: str,
    search: Callable[[_native.Input, _native.Job], _native.Decision],
    progress: Listener,
) -> Plan:
    job = _native.Job(request.args)
    try:
        _, decision = _work(request, job, search, progress)
    except StoppedError:
        return Plan(request, job.stopped(method))
    warn(decision.warnings())
    return Plan(request, decision)


def _work(
    request: Request,
    job: _native.Job,
    search: Callable[[_native.Input, _native.Job], T],
    progress: Listener,
    is_sweep: bool = False,
) -> tuple[list[str], T]:
    """The warnings of reading the request, and what `search` finds for it."""
    is_read = threading.Event()

    def work() -> tuple[list[str], T]:
        read = request.read(job, is_sweep)
        is_read.set()
        return read.warnings, search(read, job)

    return run(job, work, progress, has_best=is_read.is_set)
