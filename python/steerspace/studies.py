"""Making studies, and reading their results.

Further options are the members of the C structs, such as ss_study_options in <steerspace/study.h>.
A list of names may be a text with commas, or a list.
"""

from __future__ import annotations

import os
import pathlib
import tempfile
from contextlib import ExitStack
from ctypes import c_size_t
from typing import Any, Iterable, Sequence, cast, overload

import numpy as np

from ._inputs import Scenarios, as_file, as_files, is_study
from ._library import Error, encode
from ._long_call import LongCall, table_from
from ._options import Names, Path, is_path, make_options, texts
from ._policy import (Policy, RobotPolicy, policy_name, refuse_policy_options, take_algorithm,
                      velocities_from)
from ._progress import Progress, reporting
from ._worlds import take_robot_options
from .commands import built_in
from .scenario import Scenario, scenario_from_json
from .stepper import Stepper
from .table import Table, read_csv, table_of_rows

_IN_MEMORY_COUNT = 10
_COUNTS = ("index|agents|obstacles|cluster"
           "|.*_(solved|collisions|arrived|clean|success|collision|timeout)")
_NOT_RESULTS = ("scenario", "category", "source", "set", "complexity", "predicted", "cluster",
                "panel_quality")


def _study_options(options: dict[str, Any]) -> Any:
    """On a floor plan, `agents` is the number in each scenario, or the least and the most."""
    if isinstance(options.get("agents"), (tuple, list)):
        options["least_agents"], options["most_agents"] = options.pop("agents")
    elif options.get("map") and options.get("agents"):
        options["least_agents"] = options["most_agents"] = options.pop("agents")
    return make_options("study", options)


def _stage(function: str, *files: Any, progress: Progress, **options: Any) -> Table:
    return table_from(function, *(encode(file) if is_path(file) else file for file in files),
                      _study_options(options), progress=progress)


@overload
def generate(study: Path, categories: Names | None = None, count: int | None = None, *,
             seed: int = 1, progress: Progress = None, **options: Any) -> Table: ...


@overload
def generate(study: None = None, categories: Names | None = None, count: int | None = None, *,
             seed: int = 1, progress: Progress = None, **options: Any) -> list[Scenario]: ...


def generate(study: Path | None = None, categories: Names | None = None, count: int | None = None,
             *, seed: int = 1, progress: Progress = None, **options: Any) -> Table | list[Scenario]:
    """Writes a study of `count` random scenarios a category; with no study, returns them.

    count: by default 10,000 in a study, and 10 in memory.
    options: specs, where, force; for a floor plan: map, scale, agents=(least, most), radius.
    """
    if study is not None:
        return _stage("ss_generate", study, categories=categories, count=count, seed=seed,
                      progress=progress, **options)
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "study.h5")
        generate(path, categories, _IN_MEMORY_COUNT if count is None else count, seed=seed,
                 progress=progress, **options)
        return read(path)


def run(study: Path, categories: Names | None = None, count: int | None = None, *,
        algorithms: Names | None = None, seed: int = 1, progress: Progress = None,
        **options: Any) -> Table:
    """Generates, rates, simulates and analyses. The options are those of these stages."""
    return _stage("ss_run", study, categories=categories, count=count, algorithms=algorithms,
                  seed=seed, progress=progress, **options)


def curate(study: Path, size: int | None = None, *, categories: Names | None = None,
           algorithms: Names | None = None, seed: int = 1, progress: Progress = None,
           **options: Any) -> Table:
    """Makes a hard set of `size` scenarios: each has a witness, and the algorithms seldom manage.

    options: those of generate, and repeats.
    """
    return _stage("ss_curate", study, keep=size, categories=categories, algorithms=algorithms,
                  seed=seed, progress=progress, **options)


def screen(study: Path, categories: Names | None = None, count: int | None = None, *,
           keep: int | None = None, progress: Progress = None, **options: Any) -> Table:
    """Generates `count` scenarios a category, and keeps those that are predicted to be hardest."""
    return _stage("ss_screen", study, categories=categories, count=count, keep=keep,
                  progress=progress, **options)


def search(study: Path, algorithms: Names | Policy | RobotPolicy, categories: Names | None = None,
           *, scenarios: Path | None = None, budget: int | None = None, keep: int | None = None,
           name: str | None = None, others: str | None = None, progress: Progress = None,
           **options: Any) -> Table:
    """Makes a study of scenarios on which the algorithms, or a policy, do badly; hardest first.

    name, others: the policy's name, and an algorithm for all but the reference agent.
    options: those of generate, and `against`: algorithms that must do well.

    With robot=True it looks for a robot's collisions and timeouts, and the policy is one that
    `evaluate` takes. Any of the environment's options implies that, such as `kinematics` or
    `lidar`, or `scenarios`, which names the categories or a spec.
    """
    if scenarios is not None:
        suffix = os.path.splitext(scenarios)[1].lower()
        if categories is not None or suffix not in ("", ".ini"):
            raise Error("a search draws new scenarios, so name their categories or a spec, once")
        options.setdefault("robot", True)
        options["specs" if suffix else "categories"] = scenarios
    running = LongCall(progress)
    take_algorithm(options, "algorithms", algorithms, name, others, running)
    options = {"categories": categories, "budget": budget, "keep": keep, **options}
    return running.run("ss_search", encode(study), _study_options(options))[0]


def import_scenarios(study: Path, scenarios: Scenarios | Iterable[Path], *,
                     name: str | None = None, progress: Progress = None, **options: Any) -> Table:
    """Makes a study of one category, called `name`, from scenarios or their files."""
    with as_files(scenarios) as files:
        return _stage("ss_import", study, texts(files), c_size_t(len(files)), name=name,
                      progress=progress, **options)


def rate(scenarios: Scenarios, *, progress: Progress = None, **options: Any) -> Table:
    """Gives a row of features, complexity and predicted difficulty for each scenario.

    A study stores them instead, and the table has the weights; results(study) has the rows.
    options: paths, model; for a study also categories and weights.
    """
    if is_study(scenarios):
        return _stage("ss_rate", scenarios, progress=progress, **options)
    with as_file(scenarios) as file:
        listed = read(file)
    rows = []
    with reporting(progress) as report:
        for each in listed:
            rows.append(each.rate(**options))
            report("rating", len(rows), len(listed))
    return table_of_rows(rows)


def simulate(scenarios: Scenarios, algorithms: Names | Policy | RobotPolicy | None = None, *,
             name: str | None = None, others: str | None = None, progress: Progress = None,
             **options: Any) -> Table:
    """Runs algorithms, or a policy, and gives a row of results for each scenario.

    A study stores them instead, and the table is a summary; results(study) has the rows.
    name, others: the policy's name, and an algorithm for all but the reference agent.
    options: repeats; for a study also categories and force, and robot=True with the options of a
        robot's environment, which gives the robots' leaderboard.
    """
    # A stepper takes these limits too, so they alone do not ask for a robot.
    asked = {key: options[key] for key in options.keys() - {"max_speed", "max_acceleration"}}
    if take_robot_options(asked, algorithms):
        if not is_study(scenarios):
            raise Error("only a study holds a robot's results; `evaluate` takes any scenarios")
        running = LongCall(progress)
        take_algorithm(options, "algorithms", algorithms, name, others, running)
        return running.run("ss_simulate", encode(cast(Path, scenarios)), _study_options(options))[0]
    options.pop("robot", None)
    if not is_study(scenarios):
        with tempfile.TemporaryDirectory() as folder:
            path = os.path.join(folder, "study.h5")
            import_scenarios(path, scenarios, agents=options.pop("agents", None))
            simulate(path, algorithms, name=name, others=others, progress=progress, **options)
            table = results(path)
        return Table({key: column for key, column in table.items() if key not in _NOT_RESULTS
                      and not key.startswith("f_")})
    if callable(algorithms):
        return _step_study(scenarios, algorithms, policy_name(algorithms, name), progress,
                           others=others, **options)
    refuse_policy_options(name, others)
    return _stage("ss_simulate", scenarios, algorithms=algorithms, progress=progress, **options)


def _step_study(study: Any, policy: Any, name: str, progress: Progress, force: bool = False,
                categories: Names | None = None, **options: Any) -> Table:
    """Stores a policy's results, and gives their means for each category."""
    stored = results(study)
    present = list(dict.fromkeys(stored["category"]))
    chosen = categories.split(",") if isinstance(categories, str) else list(categories or present)
    wanted = np.isin(stored["category"], chosen)
    # Storing would refuse these too, but only after the long part.
    if name.partition(":")[0].lower() in built_in("algorithms")["name"]:
        raise Error(f"the name '{name}' belongs to a built-in algorithm; give another `name`")
    earlier = stored.get(name + "_quality", np.full(len(wanted), np.nan))[wanted]
    if not force and not np.isnan(earlier).all():
        raise Error(f"{study} already has results of {name}; use force=True to replace them")
    selections: Sequence[str | None] = chosen if categories else (None,)
    done, rows = 0, []
    with ExitStack() as stack:
        report = stack.enter_context(reporting(progress))
        steppers = [stack.enter_context(Stepper(study, selection, **options))
                    for selection in selections]
        for stepper in steppers:
            for batch in stepper:
                if batch.repeat == 0:
                    report("simulating", done, int(wanted.sum()))
                    done += len(batch.index)
                while batch.running:
                    batch.step(velocities_from(policy, batch))
        for stepper in steppers:
            stepper.store(name, force)
            table = stepper.table()
            for category in dict.fromkeys(table["category"]):
                own = table["category"] == category
                rows.append({"category": category, "algorithm": name, "scenarios": own.sum(),
                             "quality": table["mean_quality"][own].mean(),
                             "clean": table["clean_share"][own].mean()})
    return table_of_rows(rows)


def analyze(study: Path, *, panel: Names | None = None, progress: Progress = None,
            **options: Any) -> Table:
    """Cuts the failure and challenge sets by the panel's quality, and gives the summary."""
    return _stage("ss_analyze", study, panel=panel, progress=progress, **options)


def analysis_table(study: Path, name: str = "summary", categories: Names | None = None, *,
                   progress: Progress = None) -> Table:
    """One table of an analysed study, such as "means", "families" or "leaderboard"."""
    if categories is not None and not isinstance(categories, str):
        categories = ",".join(categories)
    return table_from("ss_analysis_table", encode(study), encode(name), encode(categories),
                      progress=progress)


def leaderboard(hard_set: Path, policy: Names | Policy | RobotPolicy | None = None, *,
                name: str | None = None, by_category: bool = False, force: bool = False,
                progress: Progress = None, **options: Any) -> Table:
    """The main leaderboard of a hard set, over all its categories, or with rows for each too.

    A policy that steers all the agents, or a plug-in, is first run on all its scenarios and
    repeats, and stored under `name`.

    options: robot=True and the options of a robot's environment, as for search. The policy is then
        a robot's, and the table is the robots' leaderboard, which any study can have.
    """
    unknown = dict(options)
    is_robot = take_robot_options(unknown, policy)
    if unknown:
        raise TypeError(f"there is no option '{next(iter(unknown))}'")
    if is_robot and by_category:
        raise Error('for the robots of one category, use analysis_table(study, "robots", category)')
    if is_robot and policy is None:
        return analysis_table(hard_set, "robots")
    if is_robot:
        options["robot"] = True
        return simulate(hard_set, policy, name=name, force=force, progress=progress, **options)
    table = analysis_table(hard_set, "leaderboard")  # It refuses a bad file before the long part.
    if policy is not None:
        simulate(hard_set, policy, name=name, force=force, progress=progress)
        table = analysis_table(hard_set, "leaderboard")
    overall = table["category"] == "all"
    if overall.any() and not by_category:
        table.update({key: column[overall] for key, column in table.items()})
    return table


def extract(output: Path, study: Path, *, progress: Progress = None, **options: Any) -> Table:
    """Makes a study of the hard scenarios of another. options: sets, diverse, categories, force."""
    return _stage("ss_extract", output, study, progress=progress, **options)


def merge(study: Path, shards: Iterable[Path], *, progress: Progress = None,
          **options: Any) -> Table:
    """Joins the shards of one study."""
    files = texts(shards)
    return _stage("ss_merge", study, files, c_size_t(len(files)), progress=progress, **options)


def export(scenarios: Scenarios, folder: Path, format: str = "json", selection: str | None = None,
           *, progress: Progress = None, **options: Any) -> Table:
    """Writes a file for each scenario. options: paths, table_only, force."""
    options.update(format=format, selection=selection)
    with as_file(scenarios) as file:
        return table_from("ss_export", encode(file), encode(folder),
                          make_options("export", options), progress=progress)


def results(study: Path, selection: str | None = None, *, progress: Progress = None) -> Table:
    """A row for each scenario of a study, with its features and every algorithm's results."""
    with tempfile.TemporaryDirectory() as folder:
        export(study, folder, "csv", selection, table_only=True, force=True, progress=progress)
        return read_csv(os.path.join(folder, "results.csv"),
                        texts=("scenario", "category", "source", "set"), integers=_COUNTS)


def read(file: Path, selection: str | None = None, *, agents: int | None = None,
         progress: Progress = None) -> list[Scenario]:
    """The scenarios of a study or scenario file. A set, such as "failure", comes worst first."""
    with tempfile.TemporaryDirectory() as folder:
        export(file, folder, "json", selection, agents=agents, force=True, progress=progress)
        if is_study(file):
            names = [f"{row['category']}/{row['index']}" for row in results(file, selection).rows()]
        else:
            names = sorted((path.stem for path in pathlib.Path(folder).iterdir()), key=int)
        return [scenario_from_json(pathlib.Path(folder, name + ".json").read_bytes(), name)
                for name in names]
