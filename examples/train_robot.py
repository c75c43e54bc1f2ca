"""Train a robot with Stable-Baselines3 to cross a ring of people who do not yield to it."""

import sys
from typing import Any

import numpy as np
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.vec_env import VecNormalize

import steerspace
from steerspace.sb3 import RobotVecEnv

steps = int(sys.argv[1]) if len(sys.argv) > 1 else 2_000_000
task: dict[str, Any] = {"scenarios": "agent-interactions", "yielding": False, "time_step": 0.25}

torch.set_num_threads(1)
envs = VecNormalize(RobotVecEnv("steerspace/Robot-v0", num_envs=256, **task), gamma=0.97)
model = PPO("MlpPolicy", envs, n_steps=32, batch_size=1024, n_epochs=4, gamma=0.97, seed=1,
            learning_rate=lambda left: 2e-3 * left, policy_kwargs={"log_std_init": -0.7})
model.learn(steps)

policies = {
    "trained": lambda seen: model.predict(envs.normalize_obs(seen), deterministic=True)[0],
    # The robot faces its path, so this action walks straight along it at top speed.
    "straight": lambda seen: np.tile([1, 0], (len(seen), 1)),
}
for name, policy in policies.items():
    # Test episodes come from seeds that training never uses.
    result = steerspace.evaluate(policy, "steerspace/Robot-v0", episodes=1000, **task)
    print(f"{name}: success {result['success']:.3f}, collision {result['collision']:.3f},"
          f" timeout {result['timeout']:.3f}, time {result['time']:.2f} s")
