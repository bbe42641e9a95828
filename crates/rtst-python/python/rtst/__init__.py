"""What to buy now at known prices, and what to leave until uncertain prices are known.

>>> import rtst
>>> offers = rtst.Instance(
...     rtst.Selection(2),
...     first_stage_costs=[13, 7.5, 15],
...     uncertainty=rtst.AbsoluteBudget(nominal=[8, 7, 14], deviation=[2, 8, 6], budget=8),
...     names=["north", "south", "east"],
... )
>>> plan = rtst.solve(offers)
>>> plan.status, plan.value, plan.first_stage_names
('optimal', 17.5, ['south'])
"""

from . import _native
from ._answers import Backtest, Completion, Spread, Sweep, Verdict
from ._commands import evaluate, load, solve, sweep
from ._errors import InputError, InputWarning, NoPlanError, SolverError, StoppedError
from ._model import (
    BinaryProgram,
    Instance,
    Program,
    Representatives,
    Selection,
    ShortestPath,
    SpanningTree,
)
from ._plan import Plan
from ._rows import Rows
from ._running import Progress
from ._sets import (
    AbsoluteBudget,
    Discrete,
    Ellipsoid,
    GroupBudgets,
    Hull,
    Polytope,
    RelativeBudget,
)

__version__ = _native.VERSION

__all__ = [
    "AbsoluteBudget",
    "Backtest",
    "BinaryProgram",
    "Completion",
    "Discrete",
    "Ellipsoid",
    "GroupBudgets",
    "Hull",
    "InputError",
    "InputWarning",
    "Instance",
    "NoPlanError",
    "Plan",
    "Polytope",
    "Program",
    "Progress",
    "RelativeBudget",
    "Representatives",
    "Rows",
    "Selection",
    "ShortestPath",
    "SolverError",
    "SpanningTree",
    "Spread",
    "StoppedError",
    "Sweep",
    "Verdict",
    "evaluate",
    "load",
    "solve",
    "sweep",
]
