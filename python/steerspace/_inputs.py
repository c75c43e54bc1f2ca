"""Turning scenarios and runs in memory into the files that the library's commands take."""

from __future__ import annotations

from contextlib import ExitStack, contextmanager
from typing import Any, Iterable, Iterator, Mapping, Union

from ._library import Observer
from ._options import Path, is_path
from ._worlds import Worlds
from .scenario import Positions, Run, Scenario, scenario_file, trajectory_file

Scenarios = Union[Path, Scenario, Iterable[Scenario]]
"""A study, a scenario file, or scenarios in memory."""

Trajectory = Union[Path, Run, Positions]


@contextmanager
def as_file(scenarios: Any) -> Iterator[Path]:
    if is_path(scenarios):
        yield scenarios
    else:
        with scenario_file(scenarios) as file:
            yield file


def open_worlds(name: str, count: int, options: Mapping[str, Any],
                observer: Observer | None = None) -> Worlds:
    """The option `scenarios` may be in memory. The library reads them all as it opens."""
    if options.get("scenarios") is None:
        return Worlds(name, count, options, observer)
    with as_file(options["scenarios"]) as file:
        return Worlds(name, count, {**options, "scenarios": file}, observer)


def as_list(sources: Any) -> list[Any]:
    return [sources] if is_path(sources) or isinstance(sources, Scenario) else list(sources)


@contextmanager
def as_files(sources: Any) -> Iterator[list[Path]]:
    """Like as_file, but it also takes a list of files."""
    listed = as_list(sources)
    if listed and all(map(is_path, listed)):
        yield listed
    else:
        with scenario_file(listed) as file:
            yield [file]


@contextmanager
def as_trajectory_file(trajectory: Any, options: dict[str, Any]) -> Iterator[Path]:
    """Also makes options["scenario"] a file, and takes `fps` for an array of frames."""
    if isinstance(trajectory, Run):
        options["scenario"] = options.get("scenario") or trajectory.scenario
        trajectory = trajectory.positions
    with ExitStack() as files:
        if options.get("scenario") is not None:
            options["scenario"] = files.enter_context(as_file(options["scenario"]))
        if not is_path(trajectory):
            fps = options.pop("fps", None)
            trajectory = files.enter_context(
                trajectory_file(trajectory, 1 / fps) if fps else trajectory_file(trajectory))
        yield trajectory


def is_study(source: Any) -> bool:
    """Whether it is an HDF5 file. A file that cannot be read is left for the library to refuse."""
    try:
        with open(source, "rb") as file:
            return file.read(4) == b"\x89HDF"
    except (OSError, TypeError):
        return False
