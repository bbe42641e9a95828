"""The code in the docs runs."""

import re

import matplotlib
import pytest


def run(page):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL):
        exec(block, names)
    return names


def test_the_page_does_the_tutorial_s_tender(root, desk):
    matplotlib.use("svg")
    names = run(root / "docs/python.md")
    promised = re.search(r"This plan +\$([\d,]+)", (root / "docs/tutorial.md").read_text("utf-8"))
    assert names["plan"].value == pytest.approx(float(promised[1].replace(",", "")), rel=1e-4)
    assert names["sweep"]["value"].is_monotonic_increasing
    assert (desk / "sweep.svg").exists()
    assert "<h1>Buy " in (desk / "plan.html").read_text("utf-8")


@pytest.mark.parametrize("page", ["README.md", "crates/rtst-python/README.md"])
def test_a_readme(root, monkeypatch, page):
    monkeypatch.chdir(root)
    assert run(root / page)["plan"].status == "optimal"
