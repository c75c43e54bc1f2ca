"""Handing a Python policy to the library's functions that run one."""

from __future__ import annotations

import ctypes
import re
from ctypes import POINTER, c_bool, c_char_p, c_double, c_size_t, c_void_p
from typing import Any, Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error, encode
from ._long_call import LongCall
from ._worlds import _State, as_actions, take_robot_options
from .stepper import Batch, _Batch, as_velocities

Policy = Callable[[Batch], ArrayLike]
"""Gives the next velocities: one for each agent, or with `others` one for each scenario."""

RobotPolicy = Callable[[NDArray[np.float32]], ArrayLike]
"""Maps a batch of a robot's observations to a batch of actions."""

_ActCallback = ctypes.CFUNCTYPE(c_bool, c_void_p, POINTER(_State), POINTER(c_double))
_SteerCallback = ctypes.CFUNCTYPE(c_bool, c_void_p, POINTER(_Batch), POINTER(c_double))


class _Policy(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("name", c_char_p), ("others", c_char_p),
                ("steer", _SteerCallback), ("context", c_void_p), ("act", _ActCallback)]


def policy_name(policy: Policy | RobotPolicy, name: str | None) -> str:
    """The given name, or else the function's or its class's."""
    own = getattr(policy, "__name__", type(policy).__name__)
    return name or (own if re.fullmatch(r"\w+", own) else "policy")


def refuse_policy_options(name: str | None, others: str | None) -> None:
    if name or others:
        raise Error("`name` and `others` are for a policy, and not for an algorithm that is named")


def velocities_from(policy: Callable[[Any], ArrayLike], batch: Batch) -> ArrayLike:
    """Calls a policy. If it seems to have expected observations, its exception says what to do."""
    try:
        return policy(batch)
    except (AttributeError, TypeError, ValueError) as error:
        if "Batch" in str(error) and hasattr(error, "add_note"):  # Python 3.11 has it.
            error.add_note("If this policy takes a robot's observations, pass robot=True.")
        raise


def _steering(policy: Policy, others: str | None, running: LongCall) -> Any:
    batch: Batch | None = None

    def steer(shown: _Batch, velocities: Any) -> None:
        nonlocal batch
        if batch is None or shown.time == 0:
            batch = Batch(None, shown)
        else:
            batch._read_frame()
        given = as_velocities(batch, velocities_from(policy, batch), others)
        ctypes.memmove(velocities, given.ctypes.data, given.nbytes)

    return _SteerCallback(lambda _, shown, out: running.ask(lambda: steer(shown.contents, out)))


def _acting(policy: RobotPolicy, running: LongCall) -> Any:
    def act(state: _State, actions: Any) -> None:
        seen = np.ctypeslib.as_array(state.observations,
                                     (state.world_count, state.observation_size))
        given = as_actions(policy(seen.copy()), state.world_count)
        ctypes.memmove(actions, given.ctypes.data, given.nbytes)

    return _ActCallback(lambda _, state, out: running.ask(lambda: act(state.contents, out)))


def take_algorithm(options: dict[str, Any], key: str, algorithm: Any, name: str | None,
                   others: str | None, running: LongCall) -> None:
    """Sets the option `key` to algorithms that are named, or else `policy`; and sets `robot`."""
    robot = options["robot"] = take_robot_options(options, algorithm)
    if not callable(algorithm):
        refuse_policy_options(name, others)
        options[key] = algorithm
        return
    policy = options["policy"] = _Policy(ctypes.sizeof(_Policy),
                                         encode(policy_name(algorithm, name)), encode(others))
    if robot:
        policy.act = _acting(algorithm, running)
    else:
        policy.steer = _steering(algorithm, others, running)
