"""Showing how far a long call has come."""

from __future__ import annotations

import sys
import time
from contextlib import contextmanager
from typing import Callable, Iterator, Union

Report = Callable[[str, int, int], object]
"""Gets the task, the work done, and the total, which is 0 if it is not known."""

Progress = Union[Report, bool, None]
"""A function to call, or whether to show a line. With None, a terminal or notebook shows one."""

_PERIOD = 0.2  # s between two lines
_PATIENCE = 1.0  # s before a line that nobody asked for


class _Line:
    """One line of sys.stderr, which each report overwrites."""

    def __init__(self, delay: float) -> None:
        self._due, self._width = time.monotonic() + delay, 0

    def show(self, task: str, done: int, total: int) -> None:
        if time.monotonic() >= self._due:
            text = f"{task}: {done:,} of {total:,}" if total else task
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._due, self._width = time.monotonic() + _PERIOD, max(self._width, len(text))

    def erase(self) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)


def _is_watched() -> bool:
    stream = sys.stderr
    return stream is not None and (type(stream).__module__.startswith("ipykernel")
                                   or getattr(stream, "isatty", bool)())


@contextmanager
def reporting(progress: Progress) -> Iterator[Report]:
    """The function to call during the work, for any value of `progress`."""
    if callable(progress):
        yield progress
    elif progress or (progress is None and _is_watched()):
        line = _Line(0 if progress else _PATIENCE)
        try:
            yield line.show
        finally:
            line.erase()
    else:
        yield lambda task, done, total: None
