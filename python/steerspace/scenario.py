"""One scenario in memory, and a run of it."""

from __future__ import annotations

import ctypes
import json
import os
import tempfile
import weakref
from contextlib import contextmanager
from ctypes import byref, c_int64, c_size_t, c_uint64, c_void_p
from dataclasses import dataclass, field
from typing import Any, Iterable, Iterator, Mapping, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error, call, encode, function
from ._long_call import LongCall, table_from
from ._options import Path, make_options
from ._policy import Policy, RobotPolicy, take_algorithm
from ._progress import Progress
from ._worlds import take_robot_options
from .picture import NotebookPng, Picture, draw_files, notebook_png
from .table import Table, take_table

Positions = Union[ArrayLike, Mapping[str, ArrayLike]]
"""Rows of time, id, x and y; a table with those columns; or an array of [frames, agents, 2]."""

_COLUMNS = ("time", "id", "x", "y")
_ROBOT_MEASURES = ("success", "collision", "timeout", "spl", "time", "least_distance",
                   "personal_space", "jerk", "delay")
_TIME_STEP = 0.05  # s, the simulator's


def _plain(value: Any) -> Any:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    raise TypeError(f"a scenario cannot hold {value!r}")


def as_rows(positions: Positions, time_step: float = _TIME_STEP) -> NDArray[np.float64]:
    """Rows of time, id, x and y. Frames are `time_step` apart, and NaN in them means absent."""
    if hasattr(positions, "keys"):  # a Table, a dict or a DataFrame
        table: Any = positions
        if any(name not in table for name in _COLUMNS):
            raise Error(f"the positions need the columns {', '.join(_COLUMNS)}")
        positions = np.column_stack([table[name] for name in _COLUMNS])
    given = np.ascontiguousarray(positions, dtype=np.float64)
    if given.ndim == 3 and given.shape[2] == 2:
        frame, agent = np.nonzero(~np.isnan(given).all(axis=2))
        return np.column_stack([frame * time_step, agent, given[frame, agent]])
    if given.ndim != 2 or given.shape[1] != len(_COLUMNS):
        raise Error(f"the positions must have shape (rows, 4) or (frames, agents, 2), not "
                    f"{given.shape}")
    return given


@contextmanager
def trajectory_file(positions: Positions, time_step: float = _TIME_STEP) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "run.csv")
        np.savetxt(path, as_rows(positions, time_step), "%.17g", ",", header=",".join(_COLUMNS),
                   comments="")
        yield path


@contextmanager
def scenario_file(scenarios: Scenario | Iterable[Scenario]) -> Iterator[str]:
    """A temporary JSON file of the scenarios, for the functions that take files."""
    listed = [scenarios] if isinstance(scenarios, Scenario) else list(scenarios)
    if not listed or not all(isinstance(each, Scenario) for each in listed):
        raise Error("give a file, a Scenario, or a list of one Scenario or more")
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "scenario")
        with open(path, "wb") as file:
            file.write(b"[" + b",".join(each._encode("json") for each in listed) + b"]")
        yield path


def scenario_from_json(text: bytes, name: str) -> Scenario:
    return Scenario.__new__(Scenario)._parse(text, name)


class Scenario:
    """Agents and obstacles, given as in a JSON scenario file. It cannot be changed.

        Scenario([{"start": (-5, 0), "goal": (5, 0)}], [{"circle": (0, 0, 1)}])

    The first agent is the reference agent. `area` is a polygon that bounds the walkable space.
    `name` is CATEGORY/INDEX if it was generated or read from a study.
    """

    def __init__(self, agents: Iterable[Mapping[str, Any]],
                 obstacles: Iterable[Mapping[str, Any]] = (), area: ArrayLike | None = None,
                 name: str = "") -> None:
        content: dict[str, Any] = {"agents": list(agents), "obstacles": list(obstacles)}
        if area is not None:
            content["area"] = area
        try:
            text = json.dumps(content, default=_plain, allow_nan=False)
        except ValueError:
            raise Error("a scenario's numbers must be finite") from None
        self._parse(text.encode(), name)

    def _parse(self, text: bytes, name: str) -> Scenario:
        handle = c_void_p()
        call("ss_scenario_parse", text, byref(handle))
        return self._own(handle, name)

    def _own(self, handle: c_void_p, name: str) -> Scenario:
        self._handle, self.name = handle, name
        weakref.finalize(self, function("ss_scenario_free", None, c_void_p), handle)
        return self

    @classmethod
    def from_arrays(cls, start: ArrayLike, goal: ArrayLike, *, boxes: ArrayLike = (),
                    circles: ArrayLike = (), polygons: Iterable[ArrayLike] = (),
                    area: ArrayLike | None = None, **properties: ArrayLike) -> Scenario:
        """From starts and goals of shape (A, 2), boxes (B, 4) and circles (C, 3).

        properties: radius, speed, heading, initial_speed or group; one value, or one an agent.
        """
        starts, goals = np.atleast_2d(start), np.atleast_2d(goal)
        if starts.shape != goals.shape:
            raise Error(f"there are starts of shape {starts.shape}, but goals of {goals.shape}")
        columns = {"start": starts, "goal": goals}
        for key, value in properties.items():
            if np.shape(value) not in ((), (len(starts),)):
                raise Error(f"{key} must be one value, or one for each of {len(starts)} agents")
            columns[key] = np.broadcast_to(value, len(starts))
        shapes = [{kind: row} for kind, rows in (("box", boxes), ("circle", circles))
                  if np.size(rows) for row in np.atleast_2d(rows)]
        return cls((dict(zip(columns, row)) for row in zip(*columns.values())),
                   [*shapes, *({"polygon": polygon} for polygon in polygons)], area)

    @classmethod
    def generate(cls, category: Path, index: int = 0, seed: int = 1,
                 where: str | None = None) -> Scenario:
        """The one that a study with this seed has at this index, of a category or a spec file."""
        handle = c_void_p()
        call("ss_scenario_generate", encode(category), c_uint64(seed), c_int64(index),
             make_options("scenario", {"where": where}), byref(handle))
        return cls.__new__(cls)._own(handle, f"{category}/{index}")

    @classmethod
    def read(cls, file: Path, selection: str | None = None, agents: int | None = None) -> Scenario:
        """From a scenario file, or the one in a study that `selection` names: CATEGORY/INDEX."""
        handle = c_void_p()
        options = make_options("scenario", {"selection": selection, "agents": agents})
        LongCall().run("ss_scenario_read", encode(file), options, tables=0,
                       outputs=(byref(handle),))
        return cls.__new__(cls)._own(handle, selection or os.path.basename(file))

    def _encode(self, format: str) -> bytes:
        data, size = c_void_p(), c_size_t()
        call("ss_scenario_encode", self._handle, format.encode(), None, None, byref(data),
             byref(size))
        try:
            return ctypes.string_at(data, size.value)
        finally:
            function("ss_free", None, c_void_p)(data)

    def _repr_png_(self) -> NotebookPng:
        return notebook_png(self._encode("png"))

    def to_dict(self) -> dict[str, Any]:
        """What a JSON file of it holds. Scenario(**changed) makes a changed copy."""
        return dict(json.loads(self._encode("json")))

    def __reduce__(self) -> tuple[Any, ...]:
        return scenario_from_json, (self._encode("json"), self.name)

    def __repr__(self) -> str:
        return (f"<Scenario {self.name}{': ' if self.name else ''}agents {len(self.start)}, "
                f"obstacles {self.table('obstacles').row_count}>")

    def table(self, name: str = "agents") -> Table:
        """Its "agents", "goals", "obstacles", polygons' "vertices", or shortest "paths"."""
        handle = c_void_p()
        call("ss_scenario_table", self._handle, encode(name), byref(handle))
        return take_table(handle)

    @property
    def start(self) -> NDArray[np.float64]:
        agents = self.table()
        return np.column_stack([agents["x"], agents["y"]])

    @property
    def goal(self) -> NDArray[np.float64]:
        """Each agent's last goal, or the centre of its box."""
        agents = self.table()
        return np.column_stack([agents["goal_x"], agents["goal_y"]])

    def write(self, file: Path, force: bool = False) -> None:
        """Writes a .json, .csv or SteerSuite .xml file."""
        LongCall().run("ss_scenario_write", self._handle, encode(file),
                       make_options("scenario", {"force": force}), tables=0)

    def rate(self, paths: str | None = None, model: Path | None = None) -> dict[str, float]:
        """The eight features, `complexity`, the `predicted` difficulty, and `unlike`."""
        options = make_options("scenario", {"paths": paths, "model": model})
        return next(table_from("ss_scenario_rate", self._handle, options).rows())

    def simulate(self, algorithm: str | Policy | RobotPolicy = "orca", *, others: str | None = None,
                 progress: Progress = None, **options: Any) -> Run:
        """Runs an algorithm, or a policy. With `others`, a policy steers the first agent only.

        options: threads; robot=True, and the options of a robot's environment, as for search.
        """
        running = LongCall(progress)
        take_algorithm(options, "named", algorithm, None, others, running)
        named = options.pop("named", None)
        return self._run(*running.run("ss_scenario_simulate", self._handle, encode(named),
                                      make_options("scenario", options), tables=2))

    def score(self, positions: Positions, time_step: float = _TIME_STEP) -> Run:
        """Scores a run that was made elsewhere. `time_step` is for an array of frames."""
        rows = np.ascontiguousarray(as_rows(positions, time_step))
        outcome, _ = LongCall().run("ss_scenario_score", self._handle, c_void_p(rows.ctypes.data),
                                    c_size_t(len(rows)), None, tables=2)
        return self._run(outcome, _positions_table(rows))

    def _run(self, outcome: Table, positions: Table) -> Run:
        row = next(outcome.rows())
        return Run(row["quality"], bool(row["solved"]), bool(row["clean"]), row["collisions"],
                   row["arrived"], row["deepest"], positions, self,
                   {key: row[key] for key in _ROBOT_MEASURES if key in row} or None)


def _positions_table(rows: NDArray[np.float64]) -> Table:
    table = Table(zip(_COLUMNS, rows[np.argsort(rows[:, 1], kind="stable")].T))
    table["id"] = table["id"].astype(np.int64)
    return table


@dataclass
class Run:
    """How a run went, and `positions`: a row of time, id, x and y for each step of each agent.

    A robot's run ends with its episode, and is judged by the measures in `robot`.
    """

    quality: float
    solved: bool
    clean: bool
    collisions: int
    arrived: int
    deepest: float
    positions: Table = field(repr=False)
    scenario: Scenario = field(repr=False)
    robot: dict[str, float] | None = None

    def draw(self, picture: Path | None = None, **options: Any) -> Picture:
        options["robot"] = take_robot_options({"robot": bool(self.robot)})
        with scenario_file(self.scenario) as scenario, trajectory_file(self.positions) as file:
            return draw_files(file, picture, {"scenario": scenario, **options})

    def _repr_png_(self) -> NotebookPng:
        return notebook_png(self.draw().data)
