"""An input with its keywords, as the command's flags and the content of what they name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from . import _graphs, _keywords, _native, _tables
from ._errors import wrong_type
from ._model import Instance, Program
from ._sources import Content, File, Values, path_of


class Request:
    """All that it takes to read an input, now or after a plan was pickled."""

    def __init__(self, data: object, keywords: dict[str, Any]) -> None:
        self.contents: dict[str, Content] = {}
        path = path_of(data)
        self.name = self._add(_content(data, keywords)) if path is None else path
        for keyword in {"observed", "deviations", "congested"} & keywords.keys():
            keywords[keyword] = self._name_of(keyword, keywords[keyword])
        if "limit" in keywords:
            rules = keywords["limit"]
            rules = [rules] if _has_table(rules) else _keywords.several(rules)
            keywords["limit"] = [self._rule(at, rule) for at, rule in enumerate(rules)]
        self.args = [*_keywords.flags(keywords), "--", self.name]
        _keywords.check_text(self.args)

    @property
    def table(self) -> _tables.Table | None:
        """The input, if it is a table in memory."""
        content = self.contents.get(self.name)
        return content if isinstance(content, _tables.Table) else None

    def paths(self) -> list[str]:
        """Where those of the contents are that came from files."""
        return [own.path for own in self.contents.values() if isinstance(own, File) and own.path]

    def read(self, job: _native.Job, is_sweep: bool = False) -> _native.Input:
        """Read the input for a `job` that was made of `args`."""
        for name in job.paths():
            if name not in self.contents:
                self._add(File.open(name))
        sources = {name: content.source() for name, content in self.contents.items()}
        return _native.Input.read(job, sources, is_sweep)

    def _add(self, content: Content) -> str:
        self.contents[content.name] = content
        return content.name

    def _name_of(self, name: str, table: object) -> str:
        path = path_of(table)
        return self._add(_tables.table(name, table)) if path is None else path

    def _rule(self, at: int, rule: Any) -> object:
        if not _has_table(rule):
            return rule
        # A rule tells a table from a number by its extension.
        return f"{rule[0]} {self._name_of(f'limit[{at}].tab', rule[1])}"


def _has_table(rule: object) -> bool:
    """Whether `rule` is like `("Loads per Carrier <=", caps)`."""
    is_pair = isinstance(rule, tuple) and len(rule) == 2
    return isinstance(rule, tuple) and is_pair and str(rule[0]).rstrip().endswith(("=", "≤", "≥"))


def _content(data: Any, keywords: dict[str, Any]) -> Content:
    if isinstance(data, Mapping) and data and not {"format", "problem", "uncertainty"} & set(data):
        return _tables.table("table", data)
    if isinstance(data, Mapping | Instance | Program):
        keywords.setdefault("format", "json")
        return Values(data)
    if _tables.is_a(data, "networkx", "Graph"):
        return _graphs.table(data, keywords)
    if not _tables.is_frame(data):
        wanted = "a path, a frame, a graph, a dict, an Instance or a Program"
        raise wrong_type("the input", data, wanted)
    table = _tables.table("frame", data)
    if table.headings == ["0", "1"]:
        # Two columns with no header of their own are the ends of arcs.
        table.headings = ["from", "to"]
    if _tables.is_a(data, "pandas", "DataFrame") and table.headings:
        _name_by_index(table.headings, len(_tables.index_headings(data)), keywords, data.index)
    return table


def _name_by_index(headings: list[str], levels: int, keywords: dict[str, Any], index: Any) -> None:
    """Let an index that tells the rows apart name the items, unless something else does."""
    headings[:levels] = [own or f"index {level}" for level, own in enumerate(headings[:levels])]
    roles = "".join(_keywords.flags({"column": keywords.get("column", [])})).lower()
    has_names = "=name=" in roles or "name" in (heading.strip().lower() for heading in headings)
    is_graph = "from_" in keywords or keywords.get("tree")
    if levels and index.is_unique and not has_names and not (is_graph and levels > 1):
        keywords.setdefault("name", headings[:levels])
