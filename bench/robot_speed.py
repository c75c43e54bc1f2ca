"""Steps a second of 256 robots among people, against Gymnasium's CartPole-v1, in CPU time.

Run it with a Python that has Gymnasium:  PYTHONPATH=python python3 bench/robot_speed.py
"""

import statistics
import time
from typing import Any

import gymnasium

import steerspace  # noqa: F401 (it registers the environments)

WORLDS, ROUNDS, STEPS = 256, 5, 200


def rate(envs: Any, actions: list[Any]) -> float:
    began = time.process_time()
    for action in actions:
        envs.step(action)
    return WORLDS * len(actions) / (time.process_time() - began)


def main() -> None:
    robot = "steerspace/Robot-v0"
    cases = {
        "CartPole-v1": gymnasium.make_vec("CartPole-v1", WORLDS, vectorization_mode="sync"),
        "Robot-v0": gymnasium.make_vec(robot, WORLDS),
        "Robot-v0, yielding": gymnasium.make_vec(robot, WORLDS, yielding=True),
        "Robot-v0, 64 rays": gymnasium.make_vec(robot, WORLDS, lidar=64),
        "CrowdNav-v0": gymnasium.make_vec("steerspace/CrowdNav-v0", WORLDS),
    }
    actions = {}
    for name, envs in cases.items():
        envs.reset(seed=1)
        envs.action_space.seed(1)
        actions[name] = [envs.action_space.sample() for _ in range(STEPS)]
        # A robot that idles outlasts the people, and its steps are then cheap. So these advance.
        for action in actions[name] if "Robot" in name else ():
            action[:, 0] = 1
        rate(envs, actions[name])
    rounds = [{name: rate(envs, actions[name]) for name, envs in cases.items()}
              for _ in range(ROUNDS)]
    for name in cases:
        steps = statistics.median(rates[name] for rates in rounds)
        ratio = statistics.median(rates[name] / rates["CartPole-v1"] for rates in rounds)
        print(f"{name:20} {steps:12,.0f} steps/s {ratio:6.1f} x CartPole-v1")


if __name__ == "__main__":
    main()
