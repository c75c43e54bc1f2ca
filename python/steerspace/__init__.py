"""Benchmark a steering policy written in Python on steerspace's scenarios.

    with steerspace.Stepper("study.h5") as stepper:
        for batch in stepper:
            while batch.running:
                batch.step(policy(batch))
        stepper.store("my-policy")

Lengths are in metres and times in seconds.
"""

from contextlib import suppress
from pathlib import Path

from ._library import Error
from .robots import Evaluation, Observation, evaluate, split_observation
from .stepper import Batch, Result, Stepper
from .table import Table

__all__ = ["Batch", "Error", "Evaluation", "Observation", "Result", "Stepper", "Table", "evaluate",
           "get_include", "split_observation"]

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
