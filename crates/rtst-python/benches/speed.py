"""What the package adds to a solve. Its argument is the program: `target/release/rtst`."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

import rtst


def selection(items: int) -> rtst.Instance:
    random = np.random.default_rng(1)
    nominal = random.uniform(10, 100, items)
    later = rtst.AbsoluteBudget(nominal, nominal * random.uniform(0, 1, items), 2.0 * items)
    return rtst.Instance(rtst.Selection(items // 2), nominal * random.uniform(1, 1.5, items), later)


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def large(program: str) -> None:
    instance = selection(1_000_000)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "instance.json")
        rtst.evaluate(instance, [], progress=False).save_instance(path)
        command = [program, "solve", str(path)]
        ways = {
            "from arrays": lambda: rtst.solve(instance, progress=False),
            "the command": lambda: subprocess.run(command, capture_output=True, check=True),
        }
        rounds = [{name: seconds(way) for name, way in ways.items()} for _ in range(3)]
    best = {name: round(min(own[name] for own in rounds), 2) for name in ways}
    print("A million items, in seconds, best of three:", json.dumps(best))


def small() -> None:
    instance, added = selection(10), []
    for _ in range(1000):
        start = time.perf_counter()
        searched = rtst.solve(instance).seconds
        added.append(time.perf_counter() - start - searched)
    print(f"Ten items: a call adds {statistics.median(added) * 1e3:.2f} ms to the search (median)")


if __name__ == "__main__":
    small()
    large(sys.argv[1])
