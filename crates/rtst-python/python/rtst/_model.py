"""Problems, instances and programs over arrays. Items, nodes and variables are numbered from 0."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._rows import Matrix, Rows, triples
from ._sets import Part, Uncertainty, listed


@dataclass(frozen=True, eq=False)
class Selection(Part):
    """Exactly `p` items."""

    _type = "selection"
    p: int


@dataclass(frozen=True, eq=False)
class Representatives(Part):
    """One item of each of the `groups`, which are lists that partition the items."""

    _type = "representatives"
    groups: ArrayLike | Sequence[ArrayLike]


@dataclass(frozen=True, eq=False)
class ShortestPath(Part):
    """A route from `source` to `target`. `arcs` has a tail and a head for each item."""

    _type = "shortest_path"
    nodes: int
    arcs: ArrayLike
    source: int
    target: int
    allow_cycles: bool = False


@dataclass(frozen=True, eq=False)
class SpanningTree(Part):
    """A tree that joins all `nodes`. `edges` has both ends of each item."""

    _type = "spanning_tree"
    nodes: int
    edges: ArrayLike


@dataclass(frozen=True, eq=False)
class BinaryProgram(Part):
    """A 0-1 vector that meets the `constraints`.

    `integral` is your word that their polytope has only 0-1 vertices.
    """

    _type = "binary_program"
    constraints: Rows
    integral: bool = False


Problem: TypeAlias = Selection | Representatives | ShortestPath | SpanningTree | BinaryProgram


@dataclass(frozen=True, eq=False)
class Instance(Part):
    """A problem, its prices now and the set of its later prices: the format `rtst/1`.

    `limits` bind what is bought now. With `exposure`, a matrix with a row for each item, the set
    describes factors, and later prices are `exposure @ factors`.

    >>> import rtst
    >>> later = rtst.Discrete([[1, 9], [9, 1]])
    >>> rtst.solve(Instance(Selection(2), [4, 4], later)).value
    8.0
    >>> rtst.solve(Instance(Selection(2), [4, 4], later, limits=Rows([1, 1], "<=", 1))).value
    10.0
    """

    problem: Problem
    first_stage_costs: ArrayLike
    uncertainty: Uncertainty
    _: KW_ONLY
    names: Iterable[object] | None = None
    node_names: Iterable[object] | None = None
    buy_now: ArrayLike | None = None
    not_now: ArrayLike | None = None
    not_later: ArrayLike | None = None
    limits: Rows | None = None
    exposure: Matrix | None = None
    factor_names: Iterable[object] | None = None

    def _fields(self) -> dict[str, Any]:
        costs = self.first_stage_costs
        fields = _shared(self, costs) | {"format": "rtst/1", "limits": listed(self.limits, costs)}
        if isinstance(self.problem, BinaryProgram):
            rows = listed(self.problem.constraints, costs)
            fields["problem"] = self.problem.to_dict() | {"constraints": rows}
        return fields


@dataclass(frozen=True, eq=False)
class Program(Part):
    """A two-stage program in 0-1 variables: the format `rtst-program/1`.

    The variables in `first_stage` are decided now, and the others once the factors are known. The
    objective is `constant + (costs + exposure @ factors) @ x`.

    >>> import rtst
    >>> shop = Program(
    ...     costs=[-4, 9],
    ...     first_stage=[0],
    ...     constraints=Rows([[-1, 1]], "<=", 0),
    ...     exposure=[[0], [-3]],
    ...     uncertainty=rtst.RelativeBudget([0], [1], budget=1),
    ...     sense="maximize",
    ... )
    >>> rtst.solve(shop).value
    2.0
    """

    costs: ArrayLike
    first_stage: ArrayLike
    constraints: Rows
    exposure: Matrix
    uncertainty: Uncertainty
    _: KW_ONLY
    sense: Literal["minimize", "maximize"] = "minimize"
    constant: float = 0.0
    names: Iterable[object] | None = None
    factor_names: Iterable[object] | None = None

    def _fields(self) -> dict[str, Any]:
        rows = listed(self.constraints, self.costs)
        return _shared(self, self.costs) | {"format": "rtst-program/1", "constraints": rows}


def _shared(model: Instance | Program, costs: ArrayLike) -> dict[str, Any]:
    """The fields of `model`, with its names as texts and its exposure as triples."""
    fields = dict(vars(model))
    for key in ("names", "node_names", "factor_names"):
        if isinstance(fields.get(key), Iterable) and not isinstance(fields[key], str):
            fields[key] = [str(name) for name in fields[key]]
    if model.exposure is not None:
        fields["exposure"], (rows, _) = triples(model.exposure)
        if rows != np.size(costs):
            raise ValueError(f"`exposure` has {rows} rows, but there are {np.size(costs)} costs")
    return fields
