"""The adapter against Stable-Baselines3's DummyVecEnv over single environments."""

import numpy as np
from stable_baselines3.common.vec_env import DummyVecEnv

from steerspace.envs import RobotEnv
from steerspace.sb3 import RobotVecEnv

ours = RobotVecEnv(num_envs=4, time_step=1)
theirs = DummyVecEnv([lambda: RobotEnv(time_step=1)] * 4)
ours.seed(3)
theirs.seed(3)
np.testing.assert_equal(ours.reset(), theirs.reset())
truncations = set()
for _ in range(80):
    actions = np.array([[1, 0], [1, 0.5], [-1, 0], [0, 0]], np.float32)
    (*mine, infos), (*expected, their_infos) = ours.step(actions), theirs.step(actions)
    np.testing.assert_equal(mine, expected)
    for world in np.flatnonzero(mine[2]):
        np.testing.assert_equal(infos[world], their_infos[world])
        truncations.add(infos[world]["TimeLimit.truncated"])
assert truncations == {False, True}
