"""The robot environments as a VecEnv of Stable-Baselines3."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray
from stable_baselines3.common.vec_env import VecEnv

from ._library import Error
from ._inputs import open_worlds
from ._worlds import ROBOT, TIMEOUT
from .envs import check_render_mode, end_info, first_seed, spaces_of


class RobotVecEnv(VecEnv):
    """`num_envs` worlds of either environment, stepped in one call. It takes the same options."""

    def __init__(self, env: str = ROBOT, num_envs: int = 256, render_mode: str | None = None,
                 **options: Any) -> None:
        self.render_mode = check_render_mode(render_mode)
        self._worlds = open_worlds(env, num_envs, options)
        self._actions: NDArray[Any] = np.zeros((num_envs, 2))
        super().__init__(num_envs, *spaces_of(self._worlds))
        self.seed(first_seed(env))

    def reset(self) -> NDArray[np.float32]:
        observations = self._worlds.reset(self._seeds)
        self._reset_seeds()
        return observations

    def step_async(self, actions: NDArray[Any]) -> None:
        self._actions = actions

    def step_wait(self) -> tuple[NDArray[np.float32], NDArray[np.float32], NDArray[np.bool_],
                                 list[dict[str, Any]]]:
        observations, rewards, ends = self._worlds.step(self._actions)
        ended = ends.astype(np.bool_)
        infos: list[dict[str, Any]] = [{} for _ in range(self.num_envs)]
        for world in np.flatnonzero(ended):
            end = int(ends[world])
            infos[world] = {**end_info(end), "terminal_observation": observations[world],
                            "TimeLimit.truncated": end == TIMEOUT}
        if ended.any():
            observations = self._worlds.reset(chosen=ended)
        return observations, rewards.astype(np.float32), ended, infos

    def get_images(self) -> list[NDArray[np.uint8]]:
        return [self._worlds.render(world) for world in range(self.num_envs)]

    def close(self) -> None:
        self._worlds.close()

    def get_attr(self, attr_name: str, indices: Any = None) -> list[Any]:
        return [getattr(self, attr_name) for _ in self._get_indices(indices)]

    def set_attr(self, attr_name: str, value: Any, indices: Any = None) -> None:
        raise Error(f"the worlds are not Python objects, so {attr_name} cannot be set in them")

    def env_method(self, method_name: str, *_: Any, **__: Any) -> list[Any]:
        raise Error(f"the worlds are not Python objects, so they have no method {method_name}")

    def env_is_wrapped(self, wrapper_class: type, indices: Any = None) -> list[bool]:
        return [False for _ in self._get_indices(indices)]
