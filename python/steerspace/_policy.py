"""Handing a Python policy to the library's functions that run one."""

from __future__ import annotations

import ctypes
import re
from ctypes import POINTER, c_bool, c_char_p, c_double, c_size_t, c_void_p
from typing import Any, Callable

from numpy.typing import ArrayLike

from ._library import Error, encode
from ._long_call import LongCall
from .stepper import Batch, _Batch, as_velocities

Policy = Callable[[Batch], ArrayLike]
"""Gives the next velocities: one for each agent, or with `others` one for each scenario."""

_SteerCallback = ctypes.CFUNCTYPE(c_bool, c_void_p, POINTER(_Batch), POINTER(c_double))


class _Policy(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("name", c_char_p), ("others", c_char_p),
                ("steer", _SteerCallback), ("context", c_void_p)]


def policy_name(policy: Policy, name: str | None) -> str:
    """The given name, or else the function's or its class's."""
    own = getattr(policy, "__name__", type(policy).__name__)
    return name or (own if re.fullmatch(r"\w+", own) else "policy")


def refuse_policy_options(name: str | None, others: str | None) -> None:
    if name or others:
        raise Error("`name` and `others` are for a policy, and not for an algorithm that is named")


def algorithm_options(key: str, algorithm: Any, name: str | None, others: str | None,
                      running: LongCall) -> dict[str, Any]:
    """The options for algorithms that are named, under `key`, or else for a policy."""
    if not callable(algorithm):
        refuse_policy_options(name, others)
        return {key: algorithm}
    batch: Batch | None = None

    def steer(shown: _Batch, velocities: Any) -> None:
        nonlocal batch
        if batch is None or shown.time == 0:
            batch = Batch(None, shown)
        else:
            batch._read_frame()
        given = as_velocities(batch, algorithm(batch), others)
        ctypes.memmove(velocities, given.ctypes.data, given.nbytes)

    callback = _SteerCallback(lambda _, shown, out: running.ask(lambda: steer(shown.contents, out)))
    return {"policy": _Policy(ctypes.sizeof(_Policy), encode(policy_name(algorithm, name)),
                              encode(others), callback)}
