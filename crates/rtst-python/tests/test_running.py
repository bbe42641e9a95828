"""Stops, threads and progress. The search here is far too long to end by itself."""

import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import rtst


@pytest.fixture
def hard():
    random = np.random.default_rng(1)
    later = rtst.Discrete(random.uniform(0, 100, (60, 400)))
    return rtst.Instance(rtst.Selection(400), random.uniform(50, 60, 400), later)


@pytest.fixture
def keyboard():
    """Lets Ctrl-C be heard, which a shell turns off for what it runs in the background."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("keyboard")
def test_ctrl_c_gives_the_best_plan_so_far(hard):
    sent = []

    def interrupt(progress):
        if progress.value is not None and not sent:
            sent.append(progress)
            signal.raise_signal(signal.SIGINT)

    plan = rtst.solve(hard, gap=0, progress=interrupt, time_limit=60)
    assert plan.status == "interrupted"
    assert plan.bound <= plan.value <= sent[0].value * (1 + 1e-6)
    assert plan.verify()


def test_two_threads_search_at_once(hard):
    both = threading.Barrier(2, timeout=60)

    def solve(_):
        met = []

        def meet(progress):
            if progress.value is not None and not met:
                met.append(both.wait())
            return bool(met)

        return rtst.solve(hard, gap=0, threads=1, progress=meet, time_limit=60).status

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(solve, range(2))) == ["interrupted"] * 2


def test_a_callback_s_exception_ends_the_search(hard):
    with pytest.raises(ZeroDivisionError):
        rtst.solve(hard, gap=0, progress=lambda _: 1 / 0)
    for thread in threading.enumerate():
        if thread.name == "rtst":
            thread.join(60)
            assert not thread.is_alive()


def test_long_work_shows_its_progress(hard, capsys):
    assert rtst.solve(hard, gap=0, threads=1, time_limit=1.5).status == "time_limit"
    shown = capsys.readouterr()
    assert (shown.out, " s: " in shown.err) == ("", True)
