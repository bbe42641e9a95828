"""Frames, series and graphs give what their files give, and come back in the user's labels."""

import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import rtst

TENDER = {"name": ["Lane", "Carrier"], "one_per": "Lane", "quantity": "Loads", "market": "Lane"}
TENDER |= {"relative_budget": 2, "threads": 1}
FLAGS = ["--name=Lane,Carrier", "--one-per=Lane", "--quantity=Loads", "--market=Lane"]
FLAGS += ["--relative-budget=2", "--threads=1", "--observed=spot.csv"]


def dated(path):
    return pd.read_csv(path, index_col="Week", parse_dates=True)


HISTORIES = {
    "text": lambda: pd.read_csv("spot.csv"),
    "index": lambda: dated("spot.csv"),
    "zone": lambda: dated("spot.csv").tz_localize("America/Chicago"),
    "hours": lambda: dated("spot.csv").shift(freq="9h").tz_localize("Europe/Berlin"),
    "periods": lambda: dated("spot.csv").to_period("W"),
    "unnamed": lambda: dated("spot.csv").rename_axis(None),
    "across": lambda: dated("spot.csv").T,
    "long": lambda: dated("spot.csv").stack(),
    "nullable": lambda: dated("spot.csv").convert_dtypes(),
    "polars": lambda: pl.read_csv("spot.csv", try_parse_dates=True),
    "lazy": lambda: pl.scan_csv("spot.csv"),
}


@pytest.mark.parametrize("history", HISTORIES)
def test_a_tender_from_frames_is_the_command_s(desk, answer, history):
    plan = rtst.solve(pd.read_excel("bids.xlsx"), observed=HISTORIES[history](), **TENDER)
    expected = answer("solve", "bids.xlsx", *FLAGS)
    assert plan.first_stage_names == expected["first_stage_names"]
    assert plan.value == pytest.approx(expected["value"])


def test_later_prices_from_frames_are_the_command_s(desk, answer):
    plan = rtst.solve("bids.xlsx", observed="spot.csv", **TENDER)
    plan.save("plan.json")
    today = pd.read_csv("today.csv")
    expected = answer("complete", "plan.json", "--costs=today.csv")["total"]
    by_lane = today.set_index("Lane")["Rate"]
    for prices in (today, by_lane, by_lane.to_dict(), today.to_dict("list"), "today.csv"):
        assert plan.complete(prices).total == expected
    year = dated("spot-next-year.csv")
    tried = plan.backtest(year)
    assert tried.to_dict() == answer("backtest", "plan.json", "--costs=spot-next-year.csv")
    totals = tried.to_frame()["plan"]
    assert totals.max() == tried.plan.worst
    assert plan.complete(year, row=year.index[3]).total == totals[3]
    assert plan.complete(year, row=4).total == totals[3]
    assert plan.complete(year.iloc[3]).total == totals[3]


@pytest.mark.parametrize("form", [dict, pd.Series, lambda caps: pd.Series(caps).reset_index()])
def test_a_limit_takes_its_amounts_from_memory(desk, form):
    caps = {"Alder": 3000, "Birch": 0, "Cedar": 5000, "Dogwood": 4000}
    limit = ("Loads per Carrier <=", form(caps))
    plan = rtst.solve(pd.read_excel("bids.xlsx"), observed="spot.csv", limit=[limit], **TENDER)
    loads = plan.to_frame().query("decision == 'now'").groupby("Carrier")["Loads"].sum()
    assert len(loads) > 0
    assert all(load <= caps[carrier] for carrier, load in loads.items())


def test_a_plan_s_frame_has_the_input_s_index_and_types(offers):
    offers = offers.set_axis(["=north", "007", "east"]).assign(due=pd.Timestamp("2025-03-01"))
    plan = rtst.solve(offers, select=2, budget=8)
    offers.loc[:, "worst"] = 0
    frame = plan.to_frame()
    assert list(frame.index) == list(frame["name"]) == ["=north", "007", "east"]
    assert list(frame["decision"]) == ["wait", "now", "wait"]
    assert list(frame["worst"]) == [10, 15, 20]
    assert frame["due"].dtype == offers["due"].dtype


def test_a_filtered_frame_keeps_its_row_numbers(offers):
    rows = offers.reset_index(names="name").iloc[[2, 1]]
    assert rtst.solve(rows, select=1, budget=8).to_frame()["name"].to_dict() == {
        2: "east",
        1: "south",
    }


def test_polars_comes_back_as_polars(offers):
    frame = pl.DataFrame(offers.reset_index(names="name").to_dict("list"))
    result = rtst.solve(frame, select=2, budget=8).to_frame()
    assert result.filter(pl.col("decision") == "now")["worst"].to_list() == [15]
    assert rtst.sweep(frame, [0, 8], select=2, budget=1).to_frame()["value"].to_list() == [15, 17.5]


@pytest.mark.parametrize("kind", [float, "Float64", object])
def test_a_missing_value_is_an_empty_cell(offers, kind):
    offers["now"] = pd.array([13, None, 15], dtype=kind)
    with pytest.raises(rtst.InputError, match=r"row 2.*--allow-no-bid"):
        rtst.solve(offers, select=2, budget=8)
    assert rtst.solve(offers, select=2, budget=8, allow_no_bid=True).value == pytest.approx(23)


def test_a_warning_points_at_the_caller(offers):
    with pytest.warns(rtst.InputWarning, match="repeats an earlier name") as caught:
        rtst.solve(offers.assign(name=["a", "a", "b"]), select=2, budget=8)
    assert caught[0].filename == __file__


def priced(graph):
    for at, (*_, attributes) in enumerate(graph.edges(data=True)):
        attributes.update(now=3.0 + at * 7 % 5, nominal=2.0 + at * 3 % 4, deviation=np.int64(2))
    return graph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_a_graph_gives_a_route(kind):
    graph = priced(kind(nx.grid_2d_graph(3, 3)))
    cheaper = {"weight": lambda u, v, own: min(own.get(0, own)[key] for key in ("now", "nominal"))}
    plan = rtst.solve(graph, from_=(2, 2), to=(0, 0), budget=0)
    assert plan.value == nx.shortest_path_length(graph, (2, 2), (0, 0), **cheaper)
    frame = plan.to_frame()
    assert [f"{u}->{v}" for u, v in zip(frame["from"], frame["to"], strict=True)] == list(
        frame["name"]
    )
    assert set(frame["from"]) == set(graph)


@pytest.mark.filterwarnings("ignore::rtst.InputWarning")
def test_a_graph_gives_a_tree_of_all_its_nodes():
    graph = priced(nx.wheel_graph(6))
    plan = rtst.solve(graph, tree=True, budget=3)
    assert plan.all_now == nx.minimum_spanning_tree(graph, "now").size("now")
    graph.add_node("island")
    assert rtst.solve(graph, tree=True, budget=3).status == "infeasible"
    assert rtst.solve(graph, from_=0, to="island", budget=3).status == "infeasible"


@pytest.mark.filterwarnings("ignore:.*so it is the header")
@pytest.mark.parametrize("first", [0, 100])
def test_labels_that_are_numbers_are_matched_as_names(offers, first):
    offers["name"] = [first + 2, first + 1, first]
    plan = rtst.solve(offers.to_dict("list"), select=2, budget=8)
    prices = pd.Series([1.5, 7.5, 9.5], index=range(first, first + 3))
    for form in (prices, prices.to_frame().T, prices[::-1]):
        assert plan.complete(form).second_stage_names == [str(first)]
    assert list(plan.to_frame()["worst"]) == [10, 15, 20]
