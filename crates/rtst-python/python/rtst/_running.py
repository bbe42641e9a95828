"""Work in a thread of its own, while the caller's thread hears Ctrl-C and shows progress."""

import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

from . import _native
from ._errors import StoppedError, wrong_type

T = TypeVar("T")

# In seconds: between looks at the work, before the first line, and between the lines of a log.
_TICK, _FIRST, _LOG = 0.1, 1.0, 5.0


@dataclass(frozen=True)
class Progress:
    """How far a call has come. `value` and `bound` are `None` until the search has them."""

    seconds: float
    message: str
    value: float | None
    bound: float | None
    nodes: int

    def __str__(self) -> str:
        return f"{self.seconds:.0f} s: {self.message}"


Listener: TypeAlias = bool | Callable[[Progress], object] | None


class _Line:
    """Progress on standard error: redrawn in a terminal or a notebook, and seldom in a log."""

    def __init__(self) -> None:
        self._due, self._width = _FIRST, 0

    def show(self, progress: Progress) -> None:
        if progress.seconds < self._due or sys.stderr is None:
            return
        if sys.stderr.isatty() or "ipykernel" in sys.modules:
            self._width = max(self._width, len(str(progress)))
            print(f"\r{progress!s:{self._width}}", end="", file=sys.stderr, flush=True)
        else:
            self._due = progress.seconds + _LOG
            print(progress, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)


def run(
    job: _native.Job,
    work: Callable[[], T],
    listener: Listener,
    has_best: Callable[[], bool] = lambda: False,
) -> T:
    """Do the `work` of `job`.

    Ctrl-C stops it. If it `has_best` to give by then, that is returned. Otherwise, and at a second
    Ctrl-C, the interrupt goes on to the caller, and the thread is left to end by itself.
    """
    if not (listener is None or isinstance(listener, bool) or callable(listener)):
        raise wrong_type("progress", listener, "True, False or a function")
    start, line, is_interrupted = time.monotonic(), _Line(), False
    ended: Future[T] = Future()

    def attempt() -> None:
        try:
            ended.set_result(work())
        except BaseException as error:
            ended.set_exception(error)

    def progress() -> Progress:
        message, value, bound, nodes = job.news()
        return Progress(time.monotonic() - start, message or "working", value, bound, nodes)

    try:
        threading.Thread(target=attempt, name="rtst", daemon=True).start()
        is_done = False
        while not is_done:
            try:
                is_done = bool(wait([ended], _TICK).done)
                if callable(listener):
                    if listener(progress()) is True:
                        job.cancel()
                elif listener and not is_done:
                    line.show(progress())
            except KeyboardInterrupt:
                if is_interrupted or not has_best():
                    raise
                is_interrupted = True
                job.cancel()
    except BaseException:
        job.cancel()
        raise
    finally:
        line.clear()
    if is_interrupted and isinstance(ended.exception(), StoppedError):
        raise KeyboardInterrupt
    return ended.result()
