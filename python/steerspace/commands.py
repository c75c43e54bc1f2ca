"""Ranking, drawing, scoring and explaining. Each function does what the command of its name does.

Further options are the members of the C structs, such as ss_draw_options in <steerspace/inspect.h>.
"""

from __future__ import annotations

import os
import tempfile
from ctypes import c_size_t
from typing import Any, Iterable

import numpy as np

from ._inputs import Scenarios, Trajectory, as_file, as_files, as_list, as_trajectory_file
from ._library import encode
from ._long_call import LongCall, table_from
from ._options import Names, Path, make_options, texts
from ._policy import Policy, RobotPolicy, take_algorithm
from ._progress import Progress
from ._worlds import take_robot_options
from .picture import Picture, draw_files
from .scenario import Run, Scenario
from .table import Table, read_csv


def built_in(kind: str | None = None) -> Table:
    """The built-in "categories", "algorithms" or "parameters"."""
    return table_from("ss_list", make_options("list", {"kind": kind}))


def show(scenarios: Scenarios, selection: str | None = None, table: str | None = None,
         **options: Any) -> Table:
    """A file's contents; or one scenario's features, reasons, meetings, agents or results."""
    options.update(selection=selection, table=table)
    with as_file(scenarios) as file:
        return table_from("ss_show", encode(file), make_options("show", options))


def rank(scenarios: Scenarios | Iterable[Path], by: str | None = None, *, top: int | None = None,
         progress: Progress = None, **options: Any) -> Table:
    """The scenarios, highest first by "complexity", "predicted" or a feature.

    For scenarios in memory, the column `place` has each one's place in the list.
    """
    options.update(by=by, top=top)
    listed = as_list(scenarios)
    with as_files(listed) as files:
        table = table_from("ss_rank", texts(files), c_size_t(len(files)),
                           make_options("rank", options), progress=progress)
    if isinstance(listed[0], Scenario):
        places = [int(name.rpartition("/")[2]) if len(listed) > 1 else 0
                  for name in table["scenario"]]
        table["scenario"] = np.array([listed[place].name or None for place in places], object)
        table["place"] = np.array(places)
        table.pop("source", None)
    return table


def draw(source: Scenarios | Iterable[Path] | Run, picture: Path | None = None, *,
         selection: str | None = None, algorithms: Names | None = None, progress: Progress = None,
         **options: Any) -> Picture:
    """Draws scenarios, their runs, a trajectory or a floor plan.

    picture: a .png, .svg, .pdf or .gif file to write. A notebook shows the result in any case.
    options: count, columns, interactions, repeat; heat and measure; scenario, for a trajectory;
        robot=True and the options of a robot's environment, as for search.
    """
    if isinstance(source, Run) and source.robot:
        options["robot"] = True
    options.update(selection=selection, algorithms=algorithms)
    options["robot"] = take_robot_options(options)
    if isinstance(source, Run) or hasattr(source, "shape") or hasattr(source, "keys") \
            or options.get("scenario") is not None:
        with as_trajectory_file(source, options) as file:
            return draw_files(file, picture, options, progress)
    with as_files(source) as files:
        return draw_files(files, picture, options, progress)


def trace(scenarios: Scenarios, algorithm: str, selection: str | None = None,
          **options: Any) -> Table:
    """The positions in one run, of a built-in algorithm or of one whose run the study has kept."""
    options.update(algorithm=algorithm, selection=selection)
    with as_file(scenarios) as file, tempfile.TemporaryDirectory() as folder:
        output = os.path.join(folder, "run.csv")
        table_from("ss_trace", encode(file), encode(output), make_options("trace", options))
        return read_csv(output, texts=(), integers="id")


def score(trajectory: Trajectory, scenario: Scenarios | None = None, *, progress: Progress = None,
          **options: Any) -> Table:
    """Scores a run with a row for each agent, or a folder of trajectory files with one for each.

    options: selection, all_metrics, require, fps, unit, radius; for a folder, store and force.
    """
    options.update(scenario=scenario)
    with as_trajectory_file(trajectory, options) as file:
        return table_from("ss_score", encode(file), make_options("score", options),
                          progress=progress)


def detect(source: Trajectory, scenario: Scenarios | None = None, *, progress: Progress = None,
           **options: Any) -> Table:
    """The episodes of behaviours in a run; or how each algorithm fails in a study's sets."""
    options.update(scenario=scenario)
    with as_trajectory_file(source, options) as file:
        return table_from("ss_detect", encode(file), make_options("detect", options),
                          progress=progress)


def shrink(scenarios: Scenarios, algorithm: str | Policy | RobotPolicy,
           selection: str | None = None, *, name: str | None = None, others: str | None = None,
           progress: Progress = None, **options: Any) -> Scenario:
    """The agents and obstacles of one scenario that make an algorithm, or a policy, fail.

    options: condition, such as "quality < 0.8"; against, an algorithm that must not fail; picture,
        a file for the run in what is left, and force; robot=True and the options of a robot's
        environment, as for search.
    """
    running = LongCall(progress)
    take_algorithm(options, "algorithm", algorithm, name, others, running)
    options.update(selection=selection)
    with as_file(scenarios) as file, tempfile.TemporaryDirectory() as folder:
        output = os.path.join(folder, "shrunk.json")
        running.run("ss_shrink", encode(file), encode(output), make_options("shrink", options))
        return Scenario.read(output)


def compare(first: Path, second: Path | None = None, *, algorithms: Names | None = None,
            **options: Any) -> tuple[Table, Table]:
    """Tests one algorithm against another. Gives the tests, and where the second loses most."""
    options.update(algorithms=algorithms)
    tests, worst = LongCall().run("ss_compare", encode(first), encode(second),
                                  make_options("compare", options), tables=2)
    return tests, worst


def suite(algorithms: Names | None = None, folders: Iterable[Path] = (), *,
          progress: Progress = None, **options: Any) -> Table:
    """Scores algorithms, and folders of trajectories, on SteerBench's cases."""
    options.update(algorithms=algorithms)
    names = texts(folders)
    return LongCall(progress).run("ss_benchmark", names, c_size_t(len(names)),
                                  make_options("suite", options), tables=2)[0]


def train(model: Path, study: Path, *, progress: Progress = None, **options: Any) -> Table:
    """Fits a model that predicts difficulty, and gives its accuracy on held-out scenarios."""
    return table_from("ss_train", encode(model), encode(study),
                      make_options("prediction", options), progress=progress)


def accuracy(study: Path, *, progress: Progress = None, **options: Any) -> Table:
    """How well the prediction ranks a simulated study's scenarios."""
    return table_from("ss_accuracy", encode(study), make_options("prediction", options),
                      progress=progress)


def report(study: Path, folder: Path, *, progress: Progress = None, **options: Any) -> Table:
    """Writes FOLDER/index.html and the files for a paper. options: replays, hard_set, force."""
    return table_from("ss_report", encode(study), encode(folder), make_options("report", options),
                      progress=progress)


def view(source: Trajectory | Scenario, page: Path, *, progress: Progress = None,
         **options: Any) -> None:
    """Writes a web page that replays a trajectory, or the runs of one scenario."""
    if isinstance(source, Scenario):
        options.setdefault("algorithms", "orca")
    with (as_file(source) if isinstance(source, Scenario)
          else as_trajectory_file(source, options)) as file:
        LongCall(progress).run("ss_view", encode(file), encode(page),
                               make_options("view", options), tables=0)


def verify(study: Path, *, progress: Progress = None, **options: Any) -> Table:
    """Makes a study again from what it has stored. If they differ, Error.tables says where."""
    return LongCall(progress).run("ss_verify", encode(study), make_options("verify", options),
                                  tables=2)[0]
