"""The seven sets of later prices. A vector has an entry for each item, or for each factor."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._rows import Rows


class Part:
    """An object that stands for one in the JSON formats. It is checked when it is solved."""

    _type: ClassVar[str]

    def _fields(self) -> dict[str, Any]:
        return {"type": self._type, **vars(self)}

    def to_dict(self) -> dict[str, Any]:
        """Its fields in the format. Arrays stay arrays."""
        return {key: value for key, value in self._fields().items() if value is not None}


@dataclass(frozen=True, eq=False)
class AbsoluteBudget(Part):
    """Each price rises by at most its `deviation`, and all rises add up to at most `budget`."""

    _type = "absolute_budget"
    nominal: ArrayLike
    deviation: ArrayLike
    budget: float


@dataclass(frozen=True, eq=False)
class RelativeBudget(Part):
    """At most `budget` prices rise by their whole `deviation`, or more of them in part."""

    _type = "relative_budget"
    nominal: ArrayLike
    deviation: ArrayLike
    budget: float


@dataclass(frozen=True, eq=False)
class GroupBudgets(Part):
    """The rises of the items in `groups[k]` add up to at most `budgets[k]`. Groups may overlap."""

    _type = "group_budgets"
    nominal: ArrayLike
    groups: Sequence[ArrayLike]
    budgets: ArrayLike

    def _fields(self) -> dict[str, Any]:
        budgets = np.asarray(self.budgets)
        if budgets.shape != (len(self.groups),):
            raise ValueError(f"`budgets` must have a number for each of {len(self.groups)} groups")
        pairs = zip(self.groups, budgets, strict=True)
        groups = [{"items": items, "budget": budget} for items, budget in pairs]
        return {"type": self._type, "nominal": self.nominal, "groups": groups}


@dataclass(frozen=True, eq=False)
class Polytope(Part):
    """The rises above `nominal` are not negative, and meet the `constraints`."""

    _type = "polytope"
    nominal: ArrayLike
    constraints: Rows

    def _fields(self) -> dict[str, Any]:
        return super()._fields() | {"constraints": listed(self.constraints, self.nominal)}


@dataclass(frozen=True, eq=False)
class Hull(Part):
    """Any mixture of the rows of `scenarios`."""

    _type = "hull"
    scenarios: ArrayLike


@dataclass(frozen=True, eq=False)
class Discrete(Part):
    """One of the rows of `scenarios`."""

    _type = "discrete"
    scenarios: ArrayLike


@dataclass(frozen=True, eq=False)
class Ellipsoid(Part):
    """`nominal + [matrix, diag(radii)] @ d` for `norm(d) <= 1`, with no price below 0."""

    _type = "ellipsoid"
    nominal: ArrayLike
    matrix: ArrayLike | None = None
    radii: ArrayLike | None = None


Uncertainty: TypeAlias = (
    AbsoluteBudget | RelativeBudget | GroupBudgets | Polytope | Hull | Discrete | Ellipsoid
)


def listed(rows: object, vector: ArrayLike) -> object:
    """`Rows` over the entries of `vector` as a list. Anything else is left for the reader."""
    return rows.to_list(np.size(vector)) if isinstance(rows, Rows) else rows
