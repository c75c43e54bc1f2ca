"""The library's robot environments (steerspace/robot.h), without Gymnasium."""

from __future__ import annotations

import ctypes
import inspect
import operator
import os
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_float, c_size_t, c_void_p
from typing import Any, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._library import Error, Observer, call, encode, function

ROBOT, CROWDNAV = "steerspace/Robot-v0", "steerspace/CrowdNav-v0"
RUNNING, SUCCESS, COLLISION, TIMEOUT = range(4)  # the values of ss_episode_end

_REWARDS = {"success": 1.0, "collision": -1.0, "progress": 0.1, "time": 0.0,
            "personal_space": -0.1}


class _RobotOptions(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t),
        *((name, c_char_p) for name in ("scenarios", "selection", "people", "algorithm")),
        *((name, c_bool) for name in ("yielding", "unicycle")),
        *((name, c_double)
          for name in ("max_speed", "max_acceleration", "max_turn_rate", "time_step")),
        *((name, c_size_t) for name in ("nearest", "lidar")),
        ("range", c_double),
        *(("reward_" + name, c_double) for name in _REWARDS),
    ]


class _CrowdNavOptions(ctypes.Structure):
    _fields_ = [
        ("size", c_size_t), ("phase", c_char_p), ("algorithm", c_char_p), ("humans", c_size_t),
        *((name, c_bool) for name in ("square", "randomize", "yielding", "unicycle", "rotated")),
        ("safety_space", c_double),
    ]


class _State(ctypes.Structure):
    _fields_ = [
        ("world_count", c_size_t), ("observation_size", c_size_t), ("time_step", c_double),
        *((name, POINTER(c_float)) for name in ("low", "high", "observations")),
        ("rewards", POINTER(c_double)), ("ends", POINTER(ctypes.c_uint8)),
    ]


def _is_second(option: str, value: str, first: str, second: str) -> bool:
    if value not in (first, second):
        raise Error(f"{option} is {first!r} or {second!r}, not {value!r}")
    return value == second


def _robot_options(
        *, scenarios: str | os.PathLike[str] = "agent-interactions", selection: str | None = None,
        people: str = "orca", algorithm: str | None = None, yielding: bool = False,
        kinematics: str = "holonomic", max_speed: float | None = None, max_acceleration: float = 4,
        max_turn_rate: float = 2, time_step: float = 0.1, nearest: int = 5,
        lidar: int | None = None, range: float = 10,
        reward: Mapping[str, float] | None = None) -> _RobotOptions:
    weights = {**_REWARDS, **(reward or {})}
    if len(weights) > len(_REWARDS):
        raise Error(f"the reward has the weights {', '.join(_REWARDS)}, not {list(weights)[-1]!r}")
    return _RobotOptions(
        ctypes.sizeof(_RobotOptions), *map(encode, (scenarios, selection, people, algorithm)),
        yielding, _is_second("kinematics", kinematics, "holonomic", "unicycle"), max_speed or 0,
        max_acceleration, max_turn_rate, time_step, nearest, lidar or 0, range, *weights.values())


_ROBOT_KEYS = set(inspect.signature(_robot_options).parameters) - {
    "scenarios", "selection", "algorithm"}


def take_robot_options(options: dict[str, Any], algorithms: object = None) -> _RobotOptions | None:
    """Removes `robot`, `env` and the environment's options. Returns None if none asks for a robot.

    The algorithm "dynamic-window" alone asks for one too.
    """
    asked, env = options.pop("robot", None), options.pop("env", None)
    given = {key: options.pop(key) for key in _ROBOT_KEYS & options.keys()}
    if env not in (None, ROBOT):
        raise Error(f"only {ROBOT} runs on steerspace's scenarios, and {env!r} does not")
    is_implied = bool(env or given or isinstance(algorithms, str)
                      and algorithms.lower() == "dynamic-window")
    if asked is not None and not asked and is_implied:
        raise Error("robot=False contradicts the other arguments, which are for a robot")
    return _robot_options(**given) if asked or is_implied else None


def _crowdnav_options(
        *, scenarios: str = "circle_crossing", phase: str | None = None, humans: int = 5,
        people: str = "orca", algorithm: str | None = None, yielding: bool = False,
        kinematics: str = "holonomic", observation: str = "joint", randomize: bool = False,
        safety_space: float = 0) -> _CrowdNavOptions:
    if people != "orca":
        raise Error(f"CrowdNav's people are steered by 'orca', not {people!r}")
    return _CrowdNavOptions(
        ctypes.sizeof(_CrowdNavOptions), encode(phase), encode(algorithm), humans,
        _is_second("scenarios", scenarios, "circle_crossing", "square_crossing"), randomize,
        yielding, _is_second("kinematics", kinematics, "holonomic", "unicycle"),
        _is_second("observation", observation, "joint", "rotated"), safety_space)


def _pointer(array: NDArray[Any] | None) -> c_void_p:
    return c_void_p(None if array is None else array.ctypes.data)


def as_actions(actions: ArrayLike, rows: int) -> NDArray[np.float64]:
    given = np.ascontiguousarray(actions, dtype=np.float64)
    if given.shape != (rows, 2):
        raise Error(f"the actions must have shape {(rows, 2)}, not {given.shape}")
    return given


class Worlds:
    """An ss_env with `count` worlds. Its methods return new arrays."""

    def __init__(self, name: str, count: int, options: Mapping[str, Any],
                 observer: Observer | None = None) -> None:
        self._handle = c_void_p()
        self.count = count
        self._observer = observer or Observer()
        is_crowdnav = _is_second("the environment", name, ROBOT, CROWDNAV)
        given = _crowdnav_options(**options) if is_crowdnav else _robot_options(**options)
        call("ss_env_open_crowdnav" if is_crowdnav else "ss_env_open", byref(given),
             c_size_t(count), byref(self._observer), byref(self._handle))
        self._observer.issue_warnings(3)
        state = function("ss_env_get_state", POINTER(_State), c_void_p)(self._handle).contents
        size = state.observation_size
        self.shape = (given.humans, size // given.humans) if is_crowdnav else (size,)
        self.time_step: float = state.time_step
        self.low = np.ctypeslib.as_array(state.low, self.shape).copy()
        self.high = np.ctypeslib.as_array(state.high, self.shape).copy()
        # These are the library's own memory, and are never handed out.
        self._observations = np.ctypeslib.as_array(state.observations, (count, *self.shape))
        self._rewards = np.ctypeslib.as_array(state.rewards, (count,))
        self._ends = np.ctypeslib.as_array(state.ends, (count,))

    def call(self, name: str, *arguments: Any) -> None:
        if not self._handle:
            raise Error("the environment is closed")
        call(name, self._handle, *arguments)

    def observe(self) -> NDArray[np.float32]:
        return self._observations.copy()

    def reset(self, seeds: list[int | None] | None = None,
              chosen: ArrayLike | None = None) -> NDArray[np.float32]:
        """A world whose seed is None starts its next episode. `chosen` is a mask of worlds."""
        numbers = None if seeds is None else np.array(
            [-1 if seed is None else operator.index(seed) % 2**63 for seed in seeds], np.int64)
        mask = None if chosen is None else np.ascontiguousarray(chosen, dtype=np.bool_)
        if any(array is not None and array.shape != (self.count,) for array in (numbers, mask)):
            raise Error(f"the seeds and the mask need one value for each of {self.count} worlds")
        self.call("ss_env_reset", _pointer(numbers), _pointer(mask))
        return self.observe()

    def step(self, actions: ArrayLike
             ) -> tuple[NDArray[np.float32], NDArray[np.float64], NDArray[np.uint8]]:
        """Returns the observations, the rewards and the ends."""
        given = as_actions(actions, self.count)
        self.call("ss_env_step", _pointer(given))
        return self.observe(), self._rewards.copy(), self._ends.copy()

    def look_ahead(self, world: int, actions: ArrayLike
                   ) -> tuple[NDArray[np.float32], NDArray[np.float64], NDArray[np.uint8]]:
        rows = len(np.atleast_2d(actions))
        given = as_actions(actions, rows)
        observations = np.empty((rows, *self.shape), np.float32)
        rewards, ends = np.empty(rows), np.empty(rows, np.uint8)
        self.call("ss_env_look_ahead", c_size_t(world), _pointer(given), c_size_t(rows),
                  _pointer(observations), _pointer(rewards), _pointer(ends))
        return observations, rewards, ends

    def render(self, world: int, side: int = 480) -> NDArray[np.uint8]:
        pixels = np.empty((side, side, 3), np.uint8)
        self.call("ss_env_render", c_size_t(world), c_size_t(side), _pointer(pixels))
        return pixels

    def close(self) -> None:
        if self._handle:
            function("ss_env_close", None, c_void_p)(self._handle)
            self._handle = c_void_p()

    def __del__(self) -> None:
        self.close()

    def __reduce__(self) -> Any:
        raise TypeError("a steerspace environment cannot be copied or pickled; make another")
