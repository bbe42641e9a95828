"""Typed objects and dicts over arrays."""

import itertools
import json

import numpy as np
import pytest
from scipy import sparse

import rtst

NOW, NOMINAL, RISE = np.array([[5.0, 4, 9, 3], [3, 3.5, 6, 2], [4, 2, 1, 5]])
ARCS = np.array([[0, 1], [0, 1], [1, 2], [1, 2]])
GROUPS = np.array([[1, 1, 0, 0], [0, 0, 1, 1]])

# Each of these asks for one of the first two items, and one of the last two.
PROBLEMS = [
    rtst.Representatives(np.arange(4).reshape(2, 2)),
    rtst.ShortestPath(3, ARCS, np.int32(0), 2),
    rtst.SpanningTree(3, ARCS.astype(np.uint8)),
    rtst.BinaryProgram(rtst.Rows(GROUPS, "=", 1)),
    rtst.BinaryProgram(rtst.Rows(sparse.csc_array(GROUPS), ["=", "="], [1, 1]), integral=True),
]

# Under each of these, all prices can be at their highest at once.
SETS = [
    rtst.AbsoluteBudget(NOMINAL, RISE, RISE.sum()),
    rtst.RelativeBudget(NOMINAL, RISE, 4),
    rtst.GroupBudgets(NOMINAL, [[0], [1], [2], [3]], RISE),
    rtst.Polytope(NOMINAL, rtst.Rows(np.eye(4), "<=", RISE)),
    rtst.Hull(np.array([NOMINAL, NOMINAL + RISE])),
    rtst.Discrete([NOMINAL, NOMINAL + RISE]),
    rtst.Ellipsoid(NOMINAL + RISE / 2, matrix=RISE[:, None] / 2),
]


@pytest.mark.parametrize(("problem", "later"), list(itertools.product(PROBLEMS, SETS)))
def test_every_problem_under_every_set(problem, later):
    plan = rtst.solve(rtst.Instance(problem, NOW, later))
    best = np.minimum(NOW, NOMINAL + RISE).reshape(2, 2).min(axis=1).sum()
    assert plan.value == pytest.approx(best, rel=1e-4)
    assert plan.verify()


@pytest.mark.parametrize(
    "costs",
    [
        np.array([15, 0, 7.5, 0, 13])[::-2],
        np.array([[13, 0], [7.5, 0], [15, 0]])[:, 0],
        np.array([13, 7.5, 15], dtype=">f8"),
        np.array([13, 7.5, 15], dtype=np.float16),
        np.array([13, 7.5, 15], dtype=object),
        (np.int8(13), np.float32(7.5), 15),
    ],
)
def test_any_layout_of_an_array_is_read_by_its_values(costs, later):
    assert rtst.solve(rtst.Instance(rtst.Selection(2), costs, later)).value == 17.5


def test_a_matrix_in_columns_is_read_by_its_rows():
    scenarios = np.asfortranarray([[1.0, 2, 9], [3, 9, 9]])
    plan = rtst.solve(rtst.Instance(rtst.Selection(1), [9, 9, 9], rtst.Discrete(scenarios)))
    assert plan.worst_scenario == [3, 9, 9]


def test_factors_are_shared_through_the_exposure():
    market = rtst.RelativeBudget([10], [5], 1)
    instance = rtst.Instance(rtst.Selection(2), [40, 20], market, exposure=[[1], [2]])
    plan = rtst.solve(instance)
    assert (plan.value, plan.worst_factors, plan.first_stage) == (35, [15], [1])


def test_a_number_is_an_item_s_number_and_a_text_its_name(later):
    instance = rtst.Instance(rtst.Selection(2), [13, 7.5, 15], later, names=np.array([2, 0, 1]))
    assert rtst.evaluate(instance, np.array([1])).first_stage == [1]
    assert rtst.evaluate(instance, ["1"]).first_stage == [2]
    assert rtst.evaluate(instance, []).first_stage == []


@pytest.mark.parametrize("name", ["stored/route", "stored/scenarios", "programs/orders"])
def test_a_dict_is_its_file(root, answer, name):
    path = root / f"testdata/{name}.json"
    own = rtst.solve(json.loads(path.read_text()), threads=1)
    expected = answer("solve", path, "--threads=1")
    for field in ("status", "value", "bound", "gap", "first_stage"):
        assert getattr(own, field) == expected[field]
    assert own.to_dict()["fingerprint"] == expected["fingerprint"]
    assert len(own.to_frame()) > 0
    assert "<p>" in own._repr_html_()


@pytest.mark.parametrize("name", ["limits", "programs"])
def test_the_shared_cases_where_they_are_at_hand(root, name):
    path = root.parent / f"shared/cases/{name}.jsonl"
    if not path.exists():
        pytest.skip("the shared cases are not here")
    for case in map(json.loads, path.read_text().splitlines()):
        optimum = pytest.approx(case["optimum"], rel=1.01e-4, abs=1e-6)
        assert rtst.solve(case["instance"]).value == optimum, case["name"]


@pytest.mark.filterwarnings("ignore:.*is 0, and is read so")
def test_a_first_row_of_prices_is_never_taken_for_a_header(later):
    plan = rtst.solve(rtst.Instance(rtst.Selection(2), [13, 7.5, 15], later))
    assert plan.backtest(np.array([[0, 1, 2], [8, 7, 14]])).plan == (11.5, 15.5)
