"""Exceptions and warnings."""

import inspect
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """The input or a keyword is bad. The message is the command's, so it calls keywords flags."""


class InputTypeError(InputError, TypeError):
    """An unknown keyword or an object of the wrong type, for which Python raises `TypeError`."""


class NoPlanError(RuntimeError):
    """There is no plan to work on, or nothing that completes it."""


class SolverError(RuntimeError):
    """A solver failed, or a plan's proof does not hold."""


class StoppedError(TimeoutError):
    """The time limit came before any answer. For `solve` and `evaluate` that is a status."""


class InputWarning(UserWarning):
    """Something was left out or assumed."""


def warn(messages: Iterable[str]) -> None:
    """Issue each warning at the line that called into the package."""
    for message in messages:
        frame, level = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__package__") == __package__:
            frame, level = frame.f_back, level + 1
        warnings.warn(message, InputWarning, stacklevel=level)


def wrong_type(place: str, given: object, wanted: str) -> InputTypeError:
    """The error for an object that is not what `place` takes."""
    return InputTypeError(f"{place}: it must be {wanted}, but is of type {type(given).__name__}")
