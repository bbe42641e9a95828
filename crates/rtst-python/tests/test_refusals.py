"""Bad input is an `InputError` that names its place."""

import re

import numpy as np
import pandas as pd
import pytest

import rtst
from rtst._keywords import Solving

CIRCLE = []
CIRCLE.append(CIRCLE)


@pytest.mark.parametrize(
    ("costs", "message"),
    [
        (np.array([1, np.nan, 3]), r"first_stage_costs\[1\]: it is NaN"),
        ([1, 2, float("inf")], r"first_stage_costs\[2\]: it is inf"),
        ([1, -2, 3], r"first_stage_costs\[1\]"),
        (np.ones(2), "has 3 entries"),
        (np.ones((3, 1)), r"instance: first_stage_costs\[0\].*expected a number"),
        (np.ones((3, 1, 1)), "expected a number"),
        (np.array(1.0), "expected a list"),
        (np.ones(3, dtype=complex), "complex128"),
        (np.ones(3, dtype=bool), "boolean"),
        (np.ma.array([1, 2, 3], mask=[0, 1, 0]), r"first_stage_costs\[1\]"),
        (np.broadcast_to(1.0, 10**12), "limit"),
        (np.empty((10**12, 0)), "limit"),
        (["1", "2", "3"], "expected a number"),
        ([1, 2, 10**400], "too large"),
        ([1, 2, "\ud800"], "surrogate"),
        (object(), "of type object"),
        (None, "first_stage_costs"),
        (CIRCLE, "holds itself"),
    ],
)
def test_bad_costs(later, costs, message):
    with pytest.raises(rtst.InputError, match=message):
        rtst.solve(rtst.Instance(rtst.Selection(2), costs, later))


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"limits": rtst.Rows([[1, 1]], "<=", 1)}, "2 columns, but must have 3"),
        ({"limits": rtst.Rows([[1, 1, 1]], "<", 1)}, r"limits\[0\].sense"),
        ({"limits": rtst.Rows([[1, 1, 1]], "<=", [1, 2])}, "`rhs` has the shape"),
        ({"limits": rtst.Rows([[1, np.nan, 1]], "<=", 1)}, "NaN"),
        ({"exposure": np.eye(2)}, "2 rows, but there are 3"),
        ({"buy_now": [0.5]}, "whole number"),
    ],
)
def test_bad_fields(later, fields, message):
    with pytest.raises(rtst.InputError, match=message):
        rtst.solve(rtst.Instance(rtst.Selection(2), [1, 2, 3], later, **fields))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"time_limt": 1}, "did you mean time_limit"),
        ({"budget": float("nan")}, "finite"),
        ({"budget": [1, 2]}, "a text or a number"),
        ({"relative_budget": 1}, "cannot be used with"),
        ({"select": -1}, "whole number"),
        ({"tree": "no"}, "True or False"),
        ({"threads": 10**30}, "threads"),
        ({"method": "guess"}, "auto"),
        ({"progress": "yes"}, "a function"),
        ({"observed": 3}, "observed: it must be"),
        ({"observed": np.ones((2, 2, 2))}, "3 dimensions"),
        ({"observed": [[1, 2], [3]]}, "one length"),
        ({"observed": "absent.csv"}, "absent.csv: cannot be read"),
        ({"limit": "cost < 3"}, "it must be like"),
        ({"name": "\ud800"}, "Unicode"),
    ],
)
def test_bad_keywords(offers, keywords, message):
    with pytest.raises(rtst.InputError, match=message):
        rtst.solve(offers, **{"select": 2, "budget": 8} | keywords)


@pytest.mark.parametrize("data", [None, 3, [], {}, "", "a\0", np.ones(3), pd.DataFrame()])
def test_what_is_no_input(data):
    with pytest.raises(rtst.InputError):
        rtst.solve(data)


@pytest.mark.parametrize("first_stage", [[-1], [3], [10**30], [0.5], [True], ["west"], None])
def test_a_bad_first_stage(offers, first_stage):
    with pytest.raises(rtst.InputError, match=r"first.stage"):
        rtst.evaluate(offers, first_stage, select=2, budget=8)


def test_a_message_is_the_command_s(desk, command):
    with pytest.raises(rtst.InputError) as caught:
        rtst.solve("bids.xlsx", one_per="Road", budget=1)
    ended = command("solve", "bids.xlsx", "--one-per=Road", "--budget=1")
    assert (ended.returncode, ended.stderr) == (2, f"error: {caught.value}\n")


def test_the_keywords_are_the_flags(command):
    flags = set(re.findall(r"^ +--([a-z-]+)", command("solve", "-h").stdout, re.MULTILINE))
    keywords = {name.rstrip("_").replace("_", "-") for name in Solving.__annotations__}
    assert keywords == flags - {"json"}
