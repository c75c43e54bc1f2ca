"""Calling the library so that Ctrl-C, progress and exceptions work.

Python raises KeyboardInterrupt only while it runs its own code on the main thread, and no exception
can pass through C. So the library works on another thread. The caller's thread waits for it, runs
the user's callbacks, and asks it to stop if anything is raised.
"""

from __future__ import annotations

import sys
import threading
from ctypes import byref, c_void_p
from queue import Empty, SimpleQueue
from typing import Any, Callable

from ._library import Error, Observer, ProgressCallback, call
from ._progress import Progress, Report, reporting
from .table import Table, take_table

_PROGRESS_PERIOD = 0.1  # s


def _depth_in_package() -> int:
    """The stack level, from the caller, of the user's own line."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level


class LongCall:
    """One call of a public function that ends with an observer, its tables and an error."""

    def __init__(self, progress: Progress = None) -> None:
        self._progress = progress
        self._observer = Observer()
        self._observer.progress = ProgressCallback(self._note_progress)
        self._latest: tuple[str, int, int] | None = None
        self._cancelled = False
        self._finished = threading.Event()
        self._requests: SimpleQueue[Callable[[], None] | None] = SimpleQueue()
        self._answers: SimpleQueue[None] = SimpleQueue()

    def _note_progress(self, _context: object, task: bytes, done: int, total: int) -> bool:
        if task:
            self._latest = (task.decode(errors="replace"), done, total)
        return not self._cancelled

    def ask(self, request: Callable[[], None]) -> bool:
        """From a callback: has the caller's thread do something. Returns whether to go on."""
        if not self._cancelled:
            self._requests.put(request)
            self._answers.get()
        return not self._cancelled

    def _serve(self, report: Report) -> None:
        shown = None
        while True:
            try:
                request = self._requests.get(timeout=_PROGRESS_PERIOD)
            except Empty:
                request = None
            latest = self._latest
            if latest and latest is not shown:
                shown = latest
                report(*latest)
            if request:
                request()
                self._answers.put(None)
            elif self._finished.is_set():
                return

    def run(self, name: str, *arguments: Any, tables: int = 1,
            outputs: tuple[Any, ...] = ()) -> list[Table]:
        """Calls name(*arguments, observer, *outputs, tables..., err), and returns the tables."""
        handles = [c_void_p() for _ in range(tables)]
        failures: list[BaseException] = []
        self._finished = threading.Event()

        def work() -> None:
            try:
                call(name, *arguments, byref(self._observer), *outputs, *map(byref, handles))
            except BaseException as failure:
                failures.append(failure)
            self._finished.set()
            self._requests.put(None)

        worker = threading.Thread(target=work, name=name)
        try:
            worker.start()
            with reporting(self._progress) as report:
                self._serve(report)
        finally:
            self._cancelled = True
            self._answers.put(None)
            if worker.ident is not None:
                self._finished.wait()
            made = [take_table(handle) for handle in handles]
            self._observer.issue_warnings(_depth_in_package())
        if failures:
            if isinstance(failures[0], Error):
                failures[0].tables = [table for table in made if table]
            raise failures[0].with_traceback(None)
        return made


def table_from(name: str, *arguments: Any, progress: Progress = None) -> Table:
    return LongCall(progress).run(name, *arguments)[0]
