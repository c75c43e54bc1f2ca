"""Evaluating a robot's policy, and reading its observations. Neither needs Gymnasium."""

from __future__ import annotations

import ctypes
import signal
import threading
from contextlib import ExitStack, closing, contextmanager
from ctypes import POINTER, byref, c_bool, c_char_p, c_double, c_size_t, c_uint64, c_void_p
from typing import Any, Dict, Iterator, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._inputs import open_worlds
from ._library import Error, Observer, ProgressCallback, encode
from ._policy import RobotPolicy
from ._progress import Progress, reporting
from ._worlds import ROBOT, as_actions
from .table import Table, take_table

_PolicyCallback = ctypes.CFUNCTYPE(c_bool, c_void_p, c_void_p, POINTER(c_double))
_ROBOT_SIZE, _PERSON_SIZE = 8, 6


class _Options(ctypes.Structure):
    _fields_ = [("size", c_size_t), ("policy", _PolicyCallback), ("context", c_void_p),
                ("episodes", c_size_t), ("seed", c_uint64), ("store", c_char_p), ("force", c_bool)]


class Evaluation(Dict[str, float]):
    """The measures over all episodes, by name. The attribute `episodes` has a row for each one."""

    episodes: Table


@contextmanager
def _interrupt_deferred(raised: list[BaseException]) -> Iterator[None]:
    """Notes Ctrl-C in `raised`. Python would raise it in a callback from C, where it is lost."""
    is_ours = (threading.current_thread() is threading.main_thread()
               and signal.getsignal(signal.SIGINT) is signal.default_int_handler)
    if is_ours:
        signal.signal(signal.SIGINT, lambda *_: raised.append(KeyboardInterrupt()))
    try:
        yield
    finally:
        if is_ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def evaluate(policy: RobotPolicy | str, env: str = ROBOT, *, episodes: int | None = None,
             seed: int = 1, store: str | None = None, force: bool = False, num_envs: int = 256,
             progress: Progress = None, **options: Any) -> Evaluation:
    """Runs test episodes, and returns success, collision, timeout, time and the other measures.

    policy: maps a batch of `num_envs` observations to a batch of actions, or names an algorithm.
    episodes: by default all of a file or of CrowdNav's test cases, or 1000 drawn ones.
    seed: of drawn scenarios, which are those of `steerspace generate` with this seed.
    store: a name under which the study keeps the results; `force` replaces earlier ones.
    options: those of the environment. `scenarios` may also be a Scenario, or a list of them.
    """
    if episodes is not None and episodes < 1:
        raise Error(f"episodes must be 1 or more, not {episodes}")
    if isinstance(policy, str):
        options["algorithm"] = policy
    raised: list[BaseException] = []

    def note_progress(_context: object, task: bytes, done: int, total: int) -> bool:
        try:
            if task:
                report(task.decode(), done, total)
        except BaseException as error:
            raised.append(error)
        return not raised

    def act(_context: object, _state: object, actions: Any) -> bool:
        assert not isinstance(policy, str)
        try:
            given = as_actions(policy(worlds.observe()), worlds.count)
            ctypes.memmove(actions, given.ctypes.data, given.nbytes)
        except BaseException as error:  # It cannot pass through C, so it is raised again below.
            raised.append(error)
        return not raised

    observer = Observer()
    observer.progress = ProgressCallback(note_progress)
    given = _Options(ctypes.sizeof(_Options), _PolicyCallback(act), None, episodes or 0, seed,
                     encode(store), force)
    summary, listed = c_void_p(), c_void_p()
    try:
        with ExitStack() as stack:
            report = stack.enter_context(reporting(progress))
            stack.enter_context(_interrupt_deferred(raised))
            worlds = stack.enter_context(closing(
                open_worlds(env, min(num_envs, episodes or num_envs), options, observer)))
            worlds.call("ss_env_evaluate", byref(given), byref(summary), byref(listed))
    except Error:
        if raised:
            raise raised[0] from None
        raise
    finally:
        observer.issue_warnings(2)
    result = Evaluation(next(take_table(summary).rows()))
    result.episodes = take_table(listed)
    if raised:  # Ctrl-C came after the last step.
        raise raised[0]
    return result


class Observation(NamedTuple):
    """The parts of Robot-v0's observations, in the robot's frame: x ahead and y to the left."""

    goal: NDArray[np.float32]
    path_point: NDArray[np.float32]
    velocity: NDArray[np.float32]
    radius: NDArray[np.float32]
    max_speed: NDArray[np.float32]
    people: NDArray[np.float32]  # [..., nearest, 5]: x, y, vx, vy and radius, nearest first
    mask: NDArray[np.bool_]  # [..., nearest]: whether the row holds a person
    lidar: NDArray[np.float32]


def split_observation(observations: ArrayLike, nearest: int = 5) -> Observation:
    """Names the parts of one observation, or of a batch. `nearest` is the environment's option."""
    flat = np.asarray(observations, dtype=np.float32)
    first_ray = _ROBOT_SIZE + _PERSON_SIZE * nearest
    people = flat[..., _ROBOT_SIZE:first_ray].reshape(*flat.shape[:-1], nearest, _PERSON_SIZE)
    return Observation(flat[..., 0:2], flat[..., 2:4], flat[..., 4:6], flat[..., 6], flat[..., 7],
                       people[..., :5], people[..., 5] > 0, flat[..., first_ray:])
