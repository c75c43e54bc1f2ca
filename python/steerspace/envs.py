"""The Gymnasium environments steerspace/Robot-v0 and steerspace/CrowdNav-v0 (docs/robots.md)."""

from __future__ import annotations

from typing import Any, Sequence

import gymnasium
import numpy as np
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import ArrayLike, NDArray

from ._inputs import open_worlds
from ._library import Error
from ._worlds import COLLISION, CROWDNAV, ROBOT, RUNNING, SUCCESS, TIMEOUT, Worlds

_RENDER_MODES = ["rgb_array"]


def spaces_of(worlds: Worlds) -> tuple[Box, Box]:
    """The observation space and the action space of one world."""
    return Box(worlds.low, worlds.high, dtype=np.float32), Box(-1, 1, (2,), np.float32)


def end_info(end: int) -> dict[str, Any]:
    """The info of a step. Stable-Baselines3 logs the mean of `is_success`."""
    return {} if end == RUNNING else {"is_success": end == SUCCESS, "collision": end == COLLISION}


def check_render_mode(render_mode: str | None) -> str | None:
    if render_mode not in (None, *_RENDER_MODES):
        raise Error(f"render_mode is None or 'rgb_array', not {render_mode!r}")
    return render_mode


def first_seed(name: str) -> int:
    """The seed if the user gives none. CrowdNav starts at its first case."""
    return 0 if name == CROWDNAV else int(np.random.default_rng().integers(2**62))


class RobotEnv(gymnasium.Env[NDArray[np.float32], NDArray[np.float32]]):
    """One robot, the reference agent of a scenario, among people."""

    name = ROBOT
    metadata = {"render_modes": _RENDER_MODES, "render_fps": 10}

    def __init__(self, render_mode: str | None = None, **options: Any) -> None:
        self.render_mode = check_render_mode(render_mode)
        self._worlds = open_worlds(self.name, 1, options)
        self._is_seeded = False
        self.observation_space, self.action_space = spaces_of(self._worlds)
        self.metadata = {**self.metadata, "render_fps": 1 / self._worlds.time_step}

    def reset(self, *, seed: int | None = None,
              options: dict[str, Any] | None = None) -> tuple[NDArray[np.float32], dict[str, Any]]:
        super().reset(seed=seed)
        if seed is None and not self._is_seeded:
            seed = first_seed(self.name)
        self._is_seeded = True
        return self._worlds.reset([seed])[0], {}

    def step(self, action: ArrayLike
             ) -> tuple[NDArray[np.float32], float, bool, bool, dict[str, Any]]:
        observations, rewards, ends = self._worlds.step(np.asarray(action)[np.newaxis])
        end = int(ends[0])
        return (observations[0], float(rewards[0]), end in (SUCCESS, COLLISION), end == TIMEOUT,
                end_info(end))

    def render(self) -> Any:
        return self._worlds.render(0) if self.render_mode else None

    def close(self) -> None:
        self._worlds.close()


class CrowdNavEnv(RobotEnv):
    """CrowdNav's simulation. A seed is the number of a case of the phase."""

    name = CROWDNAV

    def look_ahead(self, actions: ArrayLike
                   ) -> tuple[NDArray[np.float32], NDArray[np.float64], NDArray[np.bool_]]:
        """CrowdNav's onestep_lookahead for each action: observations, rewards and done flags."""
        observations, rewards, ends = self._worlds.look_ahead(0, actions)
        return observations, rewards, ends != RUNNING


class RobotVectorEnv(VectorEnv[NDArray[np.float32], NDArray[np.float32], NDArray[Any]]):
    """Many worlds of Robot-v0, stepped in one call. A seed gives world i that seed plus i."""

    name = ROBOT
    metadata = {**RobotEnv.metadata, "autoreset_mode": AutoresetMode.NEXT_STEP}

    def __init__(self, num_envs: int = 1, render_mode: str | None = None,
                 autoreset_mode: AutoresetMode | str = AutoresetMode.NEXT_STEP,
                 **options: Any) -> None:
        self.render_mode = check_render_mode(render_mode)
        self.autoreset_mode = AutoresetMode(autoreset_mode)
        self._worlds = open_worlds(self.name, num_envs, options)
        self._is_seeded = False
        self._ended = np.zeros(num_envs, np.bool_)
        self.num_envs = num_envs
        self.single_observation_space, self.single_action_space = spaces_of(self._worlds)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)
        self.metadata = {**self.metadata, "render_fps": 1 / self._worlds.time_step,
                         "autoreset_mode": self.autoreset_mode}

    def reset(self, *, seed: int | Sequence[int | None] | None = None,
              options: dict[str, Any] | None = None) -> tuple[NDArray[np.float32], dict[str, Any]]:
        if seed is None and not self._is_seeded:
            seed = first_seed(self.name)
        self._is_seeded = True
        if isinstance(seed, (int, np.integer)):
            super().reset(seed=int(seed))
            seed = range(int(seed), int(seed) + self.num_envs)
        mask = (options or {}).get("reset_mask")
        observations = self._worlds.reset(None if seed is None else list(seed), mask)
        self._ended[slice(None) if mask is None else np.asarray(mask, np.bool_)] = False
        return observations, {}

    def step(self, actions: ArrayLike) -> tuple[NDArray[np.float32], NDArray[np.float64],
                                                NDArray[np.bool_], NDArray[np.bool_],
                                                dict[str, Any]]:
        if self.autoreset_mode == AutoresetMode.DISABLED and self._ended.any():
            raise Error("reset the worlds that have ended, with the option reset_mask")
        observations, rewards, ends = self._worlds.step(actions)
        ended, success, collision = ends != RUNNING, ends == SUCCESS, ends == COLLISION
        info: dict[str, Any] = {}
        self._ended = ended.copy()
        if ended.any():
            info = {"is_success": success, "_is_success": ended,
                    "collision": collision, "_collision": ended}
            if self.autoreset_mode == AutoresetMode.SAME_STEP:
                final = np.full(self.num_envs, None, object)
                for world in np.flatnonzero(ended):
                    final[world] = observations[world]
                info = {"final_obs": final, "_final_obs": ended,
                        "final_info": info, "_final_info": ended}
                observations = self._worlds.reset(chosen=ended)
        return observations, rewards, success | collision, ends == TIMEOUT, info

    def render(self) -> Any:
        return tuple(map(self._worlds.render, range(self.num_envs))) if self.render_mode else None

    def close_extras(self, **_: Any) -> None:
        if hasattr(self, "_worlds"):  # Gymnasium also closes an environment that failed to open.
            self._worlds.close()


class CrowdNavVectorEnv(RobotVectorEnv):
    """Many worlds of CrowdNav-v0, which share out the cases among them."""

    name = CROWDNAV


def register() -> None:
    for name, kind in ((ROBOT, "Robot"), (CROWDNAV, "CrowdNav")):
        if name not in gymnasium.registry:
            gymnasium.register(name, entry_point=f"{__name__}:{kind}Env",
                               vector_entry_point=f"{__name__}:{kind}VectorEnv")
