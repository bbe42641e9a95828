"""A plan, and what can be done with it."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from . import _frames, _keywords, _native, _tables
from ._answers import Backtest, Completion, Field, Verdict, parsed
from ._errors import InputError, NoPlanError, wrong_type
from ._keywords import FilePath, Reading, Running, Tabular
from ._request import Request
from ._running import Listener, run
from ._sources import File, path_of, table_or_file

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Plan:
    """What to do now, with its worst case and the proof of it, or else why there is no plan.

    Its attributes are the fields of `rtst-result/1`. It pickles together with its input.

    >>> import rtst
    >>> later = rtst.AbsoluteBudget(nominal=[8, 7, 14], deviation=[2, 8, 6], budget=8)
    >>> plan = rtst.solve(rtst.Instance(rtst.Selection(2), [13, 7.5, 15], later))
    >>> plan.first_stage, bool(plan.verify())
    ([1], True)
    >>> plan.complete([9, 7, 14]).total
    16.5
    >>> plan.backtest([[9, 7, 14], [8, 15, 14]]).plan
    Spread(mean=16.0, worst=16.5)
    """

    status = Field[str]("optimal, approximate, evaluated, time_limit, interrupted or infeasible.")
    method = Field[str]("What ran.")
    value = Field[float | None]("The worst-case total of the first stage.")
    bound = Field[float | None]("The proven bound on the optimum.")
    lower_bound = Field[float | None]("The same, unless a program is maximized.")
    gap = Field[float | None]("How far apart value and bound are, relative to the value.")
    guarantee = Field[float | None]("The factor that an approximation promises.")
    first_stage = Field[list[int] | None]("The items to buy now, or the variables to set to 1.")
    first_stage_names = Field[list[str] | None]("Their names, if they have any.")
    worst_scenario = Field[list[float] | None]("The later prices that hurt most.")
    worst_factors = Field[list[float] | None]("The same for the factors, if there are any.")
    usual = Field[float | None]("The total at usual prices.")
    all_now = Field[float | None]("The total of buying everything now.")
    all_later = Field[float | None]("The worst-case total of buying everything later.")
    chosen_budget = Field[float | None]("The budget or radius that `cover` chose.")
    statistics = Field[dict[str, Any] | None]("The search's bound, nodes and solves.")
    seconds = Field[float]("The time spent solving.")
    reason = Field[str | None]("Why the problem has no solution.")

    def __init__(self, origin: Request | str, result: _native.Decision | str) -> None:
        """Plans come from `solve`, `evaluate` and `load`."""
        # The input, or the path of the stored plan that remembers it.
        self._origin = origin
        self._paths = [] if isinstance(origin, str) else origin.paths()
        self._decision = None if isinstance(result, str) else result
        self._text = result if isinstance(result, str) else None
        self._summary: str | None = None
        # A large result takes long to write, so the fields that are asked for most come without.
        self._fields: dict[str, Any] = self._decision.headline() if self._decision else {}
        if self._decision and self._decision.is_optimal():
            self._fields |= {"status": "optimal", "first_stage": self._decision.first_stage()}

    def to_dict(self) -> dict[str, Any]:
        """The result in the format `rtst-result/1`."""
        return parsed(self.to_json())

    def to_json(self) -> str:
        """The same as text."""
        if self._text is None:
            self._text = self._restored().json(None)
        return self._text

    def to_frame(self) -> Any:
        """A row for each item: its `decision`, its price `now` and in the `worst_scenario`.

        After them come the input's own columns, under its own index. The frame is of Polars if the
        input was, and else of pandas.
        """
        table = None if isinstance(self._origin, str) else self._origin.table
        return _frames.plan_frame(self._columns(), table, self._planned().lines())

    def verify(self, *, progress: Listener = True, **keywords: Unpack[Running]) -> Verdict:
        """Check `value` from the plan's proof. This does not check `bound`."""
        job, decision = _job(keywords, Running), self._planned()
        return Verdict(run(job, lambda: decision.verify(job), progress), None)

    def complete(
        self,
        costs: Tabular,
        *,
        row: object = None,
        progress: Listener = True,
        **keywords: Unpack[Reading],
    ) -> Completion:
        """Find what remains to buy at the prices that came.

        `costs` has names and prices, or is like `observed`. Of several rows, `row` picks one by its
        date, by its number from 1, or as `"last"`.
        """
        job, decision = _job(keywords, Reading), self._planned()
        prices = table_or_file("costs", costs)
        cell = _tables.cells([row])[0]
        label = None if row is None else cell if isinstance(cell, str) else str(row)
        written = run(job, lambda: decision.complete(job, prices.source(), label), progress)
        return Completion(written, self._library())

    def backtest(
        self, costs: Tabular, *, progress: Listener = True, **keywords: Unpack[Reading]
    ) -> Backtest:
        """Try the plan on rows of prices, beside all now, all later and hindsight."""
        job, decision = _job(keywords, Reading), self._planned()
        prices = table_or_file("costs", costs)
        written = run(job, lambda: decision.backtest(job, prices.source()), progress)
        return Backtest(written, self._library())

    def report(
        self, path: FilePath, *, progress: Listener = True, **keywords: Unpack[Running]
    ) -> None:
        """Write one page of HTML that explains the plan."""
        name = _target(path, "a report", "html", "htm")
        job, decision = _job(keywords, Running), self._planned()
        self._write(name, run(job, lambda: decision.report(job), progress))

    def save(self, path: FilePath) -> None:
        """Write the result as `-o` does: as JSON, or as a table if `path` ends in `.csv`.

        A plan that was made of files alone remembers them. For any other, the command needs
        `save_instance` too: `rtst verify instance.json --plan plan.json`.
        """
        name = _target(path, "a plan", "json", "csv")
        if _extension(name) == "csv":
            return self._write(name, self._planned().table())
        # As with the command, a result with no plan does not take the place of an older one.
        decision = self._planned() if self.value is not None or os.path.exists(name) else None
        result = json.loads(self.to_json())
        origin = self._origin
        if decision and (isinstance(origin, str) or len(self._paths) == len(origin.contents)):
            result["input"] = json.loads(decision.json(name)).get("input")
        return self._write(name, json.dumps(result, ensure_ascii=False) + "\n")

    def save_instance(self, path: FilePath) -> None:
        """Write what the plan was made for, in the format `rtst/1` or `rtst-program/1`."""
        self._write(_target(path, "an instance", "json"), self._planned().instance())

    def __str__(self) -> str:
        if self._summary is None and self.value is None:
            reason = self._decision.why_no_plan() if self._decision else self.reason
            self._summary = f"No plan: {reason or self.status.replace('_', ' ')}."
        elif self._summary is None:
            self._summary = self._restored().summary().rstrip()
        return self._summary

    def __repr__(self) -> str:
        if self.first_stage is None:
            return f"<Plan: {self.status}>"
        return f"<Plan: {self.status}, value {self.value}, {len(self.first_stage)} chosen now>"

    def _repr_html_(self) -> str:
        if self.first_stage is None:
            return _frames.as_html(str(self), [], [])
        columns = self._columns()
        price = "now" if "decision" in columns else "cost"
        rows = [(columns["name"][item], columns[price][item]) for item in self.first_stage]
        figures = {"worst case": self.value, "bound": self.bound, "at usual prices": self.usual}
        parts = [f"{key} {_frames.shown(own)}" for key, own in figures.items() if own is not None]
        caption = f"{len(rows):,} chosen now ({self.status.replace('_', ' ')}): {'; '.join(parts)}"
        return _frames.as_html(caption, ["name", price], rows)

    def __getstate__(self) -> dict[str, Any]:
        written = {"_text": self.to_json(), "_summary": str(self)}
        return vars(self) | written | {"_decision": None, "_fields": {}}

    def _field(self, name: str) -> Any:
        if name not in self._fields and "format" not in self._fields:
            self._fields = self.to_dict()
        return self._fields.get(name)

    def _planned(self) -> _native.Decision:
        if self.value is None:
            raise NoPlanError(str(self))
        return self._restored()

    def _restored(self) -> _native.Decision:
        """The decision. After a pickle or `load`, its input is read when first needed."""
        if self._decision is None:
            self._restore()
        assert self._decision is not None
        return self._decision

    def _restore(self, name: str = "the plan") -> list[str]:
        """Join the result with its input, and return the warnings of reading that."""
        origin, result = self._origin, File(name, self.to_json().encode()).source()
        job = _job({}, Running) if isinstance(origin, str) else _native.Job(origin.args)

        def work() -> list[str]:
            if isinstance(origin, str):
                read = _native.Input.reopen(job, result, origin)
                self._paths = [os.path.abspath(path) for path in read.paths]
            else:
                read = origin.read(job)
                self._paths = origin.paths()
            self._decision = read.restore(result)
            return read.warnings

        return run(job, work, False)

    def _columns(self) -> _frames.Columns:
        decision = self._planned()
        columns, names = _frames.columns_of(decision.table()), decision.names()
        return columns | {"name": names[: len(columns["name"])]} if names else columns

    def _library(self) -> _frames.Library | None:
        return None if isinstance(self._origin, str) else _frames.library_of(self._origin.table)

    def _write(self, name: str, text: str) -> None:
        _native.save(name, text, self._paths)


def _job(keywords: Mapping[str, object], known: type) -> _native.Job:
    """A job on an input that has been read, whose flags need no path but a stand-in."""
    return _native.Job([*_keywords.flags(_keywords.check(keywords, known)), "plan"])


def _extension(name: str) -> str:
    return os.path.splitext(name.lower().removesuffix(".gz"))[1][1:]


def _target(path: object, what: str, *extensions: str) -> str:
    name = path_of(path)
    if name is None:
        raise wrong_type("path", path, "a path")
    if _extension(name) not in extensions:
        raise InputError(f"{name}: {what} is written as .{' or .'.join(extensions)}")
    return name
