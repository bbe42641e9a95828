import json
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import rtst


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def desk(root, tmp_path, monkeypatch):
    """A working folder with a copy of the sample tender."""
    shutil.copytree(root / "testdata/tender", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def command():
    """Runs the command that the package installs."""

    def run(*args):
        program = Path(sys.executable).with_name("rtst")
        return subprocess.run([program, *args], capture_output=True, text=True, check=False)

    return run


@pytest.fixture
def answer(command):
    def run(*args):
        ended = command(*args, "--json")
        assert ended.returncode == 0, ended.stderr
        return json.loads(ended.stdout)

    return run


@pytest.fixture
def offers():
    """With `select=2, budget=8`, south alone is bought now, for 17.5 at worst."""
    prices = {"now": [13, 7.5, 15], "nominal": [8, 7, 14], "worst": [10, 15, 20]}
    return pd.DataFrame(prices, index=["north", "south", "east"])


@pytest.fixture
def later():
    return rtst.AbsoluteBudget([8, 7, 14], [2, 8, 6], 8)
