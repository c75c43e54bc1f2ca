"""Generate, rate and draw steering scenarios, and benchmark a policy on them.

    scenario = steerspace.Scenario.generate("crossing-groups", index=3)
    print(scenario.simulate("orca").quality)

    steerspace.curate("hard.h5", 100)
    print(steerspace.leaderboard("hard.h5", my_policy))

Lengths are in metres and times in seconds.
"""

from contextlib import suppress
from pathlib import Path

from ._library import Error
from ._policy import Policy, RobotPolicy
from .commands import (accuracy, built_in, compare, detect, draw, rank, report, score, show, shrink,
                       suite, trace, train, verify, view)
from .picture import Picture
from .robots import Evaluation, Observation, evaluate, split_observation
from .scenario import Run, Scenario
from .stepper import Batch, Result, Stepper
from .studies import (analysis_table, analyze, curate, export, extract, generate, import_scenarios,
                      leaderboard, merge, rate, read, results, run, screen, search, simulate)
from .table import Table

__all__ = ["Batch", "Error", "Evaluation", "Observation", "Picture", "Policy", "Result",
           "RobotPolicy", "Run", "Scenario", "Stepper", "Table", "accuracy", "analysis_table",
           "analyze", "built_in", "compare", "curate", "detect", "draw", "evaluate", "export",
           "extract", "generate", "get_include", "import_scenarios", "leaderboard", "merge", "rank",
           "rate", "read", "report", "results", "run", "score", "screen", "search", "show",
           "shrink", "simulate", "split_observation", "suite", "trace", "train", "verify", "view"]

with suppress(ImportError):  # Gymnasium is optional.
    from .envs import register

    register()


def get_include() -> str:
    """The folder of the C headers that were installed with this package, for building plug-ins."""
    package = Path(__file__).resolve().parent
    for folder in (package, *package.parents):
        if (folder / "include/steerspace/plugin.h").exists():
            return str(folder / "include")
    raise Error("the C headers are not installed beside this package")
