"""A plan shows, pickles and saves."""

import json
import pickle
from pathlib import Path

import pytest

import rtst

TENDER = {"name": ["Lane", "Carrier"], "one_per": "Lane", "quantity": "Loads", "market": "Lane"}
TENDER |= {"observed": "spot.csv"}


def test_it_prints_as_the_command_does(desk, command, offers):
    offers.to_csv("offers.csv", index_label="name")
    printed = command("solve", "offers.csv", "--select=2", "--budget=8").stdout
    assert f"{rtst.solve(offers, select=2, budget=8)}\n" == printed


def test_names_stay_text_in_a_notebook(offers):
    page = rtst.solve(offers.set_axis(["a", "<b>", "c"]), select=2, budget=8)._repr_html_()
    assert "<td>&lt;b&gt;</td><td>7.5</td>" in page


def test_a_pickle_needs_no_file(desk):
    plan = rtst.solve("bids.xlsx", cover=0.9, **TENDER)
    pickled = pickle.dumps(plan)
    for name in ("bids.xlsx", "spot.csv"):
        Path(name).unlink()
    copy = pickle.loads(pickled)
    assert (copy.to_dict(), str(copy)) == (plan.to_dict(), str(plan))
    assert copy.verify()
    assert copy.complete("today.csv").total == plan.complete("today.csv").total


def test_plans_from_memory_pickle_again_and_again(offers, later):
    instance = rtst.Instance(rtst.Selection(2), [13, 7.5, 15], later)
    for plan in (rtst.solve(instance), rtst.solve(offers, select=2, budget=8)):
        copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(plan))))
        assert copy.to_frame().equals(plan.to_frame())


def test_the_command_and_the_package_open_each_other_s_plans(desk, answer, monkeypatch):
    plan = rtst.solve("bids.xlsx", relative_budget=2, **TENDER)
    plan.save("plan.json.gz")
    answer(
        "solve",
        "bids.xlsx",
        "--select=3",
        "--column=nominal=Now",
        "--rise=1",
        "--budget=9",
        "-oown.json",
    )
    Path("dumped.json").write_text(json.dumps(plan.to_dict()))
    assert rtst.load("dumped.json", "bids.xlsx", relative_budget=2, **TENDER).verify()
    monkeypatch.chdir(desk.parent)
    assert answer("verify", desk / "plan.json.gz")["verified"]
    assert rtst.load(desk / "plan.json.gz").first_stage == plan.first_stage
    with pytest.warns(rtst.InputWarning):
        assert rtst.load(desk / "own.json").verify()


def test_a_plan_from_a_frame_is_saved_with_its_instance(desk, answer, offers):
    plan = rtst.solve(offers, select=2, budget=8)
    plan.save("plan.json")
    plan.save_instance("instance.json")
    assert answer("verify", "instance.json", "--plan=plan.json")["verified"]
    assert rtst.load("plan.json", offers, select=2, budget=8).value == 17.5
    with pytest.raises(rtst.InputError, match="another instance"):
        rtst.load("plan.json", offers, select=2, budget=7)


def test_no_input_is_written_over(desk):
    plan = rtst.solve("bids.xlsx", relative_budget=2, **TENDER)
    with pytest.raises(rtst.InputError, match="is an input"):
        plan.save("spot.csv")
    with pytest.raises(rtst.InputError, match=r"written as \.html"):
        plan.report("today.csv")


def test_no_solution_is_a_status(later):
    never = rtst.BinaryProgram(rtst.Rows([[2, 2, 2]], "=", 3))
    plan = pickle.loads(pickle.dumps(rtst.solve(rtst.Instance(never, [1, 2, 3], later))))
    assert (plan.status, plan.value, plan.first_stage) == ("infeasible", None, None)
    assert "No plan" in plan._repr_html_()
    with pytest.raises(rtst.NoPlanError):
        plan.to_frame()
