"""Steering a batch of scenarios one step at a time."""

from __future__ import annotations

import ctypes
import os
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_size_t, c_void_p
from typing import Any, Iterator, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error, Observer, call, encode, function
from .table import Table, take_table


class Result(NamedTuple):
    """How one scenario went."""

    category: str
    scenario: int
    quality: float
    solved: bool
    collisions: int
    arrived: int


class _Options(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("selection", c_char_p), ("others", c_char_p),
                ("agents", c_size_t), ("repeats", c_size_t),
                ("max_speed", c_double), ("max_acceleration", c_double)]


class _Batch(ctypes.Structure):
    _fields_ = [
        *((name, c_size_t) for name in ("scenarios", "agents", "obstacles", "walking_count")),
        *((name, c_double) for name in ("time", "time_step")),
        ("category", c_char_p),
        *((name, POINTER(ctypes.c_int64)) for name in ("index", "agent_offset", "obstacle_range")),
        ("obstacle_box", POINTER(c_double)),
        ("walking", POINTER(c_bool)),
        *((name, POINTER(c_double))
          for name in ("position", "velocity", "goal", "path_point", "radius", "speed")),
        ("repeat", c_size_t),
    ]


def _copy(pointer: Any, *shape: int) -> NDArray[Any]:
    """A copy, since the library's arrays change with each step and end with their batch."""
    return np.array(np.ctypeslib.as_array(pointer, shape))


class Batch:
    """n scenarios with A agents in all, stepped together. Each step makes new arrays."""

    def __init__(self, stepper: Stepper | None, shown: _Batch) -> None:
        self._stepper, self._shown = stepper, shown
        n = shown.scenarios
        self.category: str = shown.category.decode()
        self.repeat: int = shown.repeat
        self.time_step: float = shown.time_step
        self.index: NDArray[np.int64] = _copy(shown.index, n)
        self.agent_offset: NDArray[np.int64] = _copy(shown.agent_offset, n + 1)
        self.reference: NDArray[np.int64] = self.agent_offset[:-1]
        self.scenario_of: NDArray[np.int64] = np.repeat(np.arange(n), np.diff(self.agent_offset))
        self.obstacle_range: NDArray[np.int64] = _copy(shown.obstacle_range, n, 2)
        self.obstacle_box: NDArray[np.float64] = _copy(shown.obstacle_box, shown.obstacles, 4)
        self.radius: NDArray[np.float64] = _copy(shown.radius, shown.agents)
        self._read_frame()

    def _read_frame(self) -> None:
        shown, agents = self._shown, self._shown.agents
        self.running: bool = shown.walking_count > 0
        self.time: float = shown.time
        self.walking: NDArray[np.bool_] = _copy(shown.walking, agents)
        self.position: NDArray[np.float64] = _copy(shown.position, agents, 2)
        self.velocity: NDArray[np.float64] = _copy(shown.velocity, agents, 2)
        self.goal: NDArray[np.float64] = _copy(shown.goal, agents, 2)
        self.path_point: NDArray[np.float64] = _copy(shown.path_point, agents, 2)
        self.speed: NDArray[np.float64] = _copy(shown.speed, agents)

    def step(self, velocity: ArrayLike) -> None:
        """Moves by velocities of shape (A, 2), or (n, 2) where an algorithm steers the others."""
        if not self.running:
            raise Error("no agent is walking; go on to the next batch")
        if self._stepper is None:
            raise Error("a policy returns its velocities, and does not step the batch")
        given = as_velocities(self, velocity, self._stepper.others)
        self._stepper._call("step", c_void_p(given.ctypes.data))
        self._read_frame()


def as_velocities(batch: Batch, velocity: ArrayLike, others: str | None) -> NDArray[np.float64]:
    given = np.ascontiguousarray(velocity, dtype=np.float64)
    rows = len(batch.radius if others is None else batch.index)
    if given.shape != (rows, 2):
        raise Error(f"the velocities must have shape {(rows, 2)}, not {given.shape}")
    return given


class Stepper:
    """The scenarios of a study or scenario file, as batches to iterate over.

    selection: a category, CATEGORY/INDEX, or a set such as "failure".
    others: an algorithm that steers all but each scenario's reference agent.
    agents: rows of a MovingAI .scen file in each scenario; ten if 0.
    repeats: runs of each scenario; if 0, as many as the study has, or else one.
    max_speed, max_acceleration: limits on each agent that you steer; by default there are none.
    """

    def __init__(self, file: str | os.PathLike[str], selection: str | None = None,
                 others: str | None = None, agents: int = 0, repeats: int = 0,
                 max_speed: float | None = None, max_acceleration: float | None = None) -> None:
        self.others = others
        self._handle = c_void_p()
        self._observer = Observer()
        options = _Options(ctypes.sizeof(_Options), encode(selection), encode(others), agents,
                           repeats, max_speed or 0, max_acceleration or 0)
        self._call_and_warn("open", encode(os.path.abspath(file)), byref(options),
                            byref(self._observer), byref(self._handle))

    def _call_and_warn(self, name: str, *arguments: Any) -> None:
        try:
            call("ss_stepper_" + name, *arguments)
        finally:
            self._observer.issue_warnings(stacklevel=4)

    def _call(self, name: str, *arguments: Any) -> None:
        if not self._handle:
            raise Error("the stepper is closed")
        self._call_and_warn(name, self._handle, *arguments)

    def __iter__(self) -> Iterator[Batch]:
        while True:
            shown = POINTER(_Batch)()
            self._call("next", byref(shown))
            if not shown:
                return
            yield Batch(self, shown.contents)

    def table(self) -> Table:
        """A row for each scenario that is done, with `clean` and the means over its repeats."""
        table = c_void_p()
        self._call("results", byref(table))
        return take_table(table)

    def results(self) -> list[Result]:
        """One for each scenario that is done."""
        return [Result(row["category"] or "", row["index"], row["quality"], bool(row["solved"]),
                       row["collisions"], row["arrived"]) for row in self.table().rows()]

    def store(self, name: str, force: bool = False) -> None:
        """Stores the results in the study, as those of an algorithm called `name`."""
        self._call("store", encode(name), c_bool(force))

    def close(self) -> None:
        if self._handle:
            function("ss_stepper_close", None, c_void_p)(self._handle)
            self._handle = c_void_p()

    def __enter__(self) -> Stepper:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __del__(self) -> None:
        self.close()
