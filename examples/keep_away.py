"""The method of keep_away.c as a Python policy: python3 keep_away.py STUDY"""

import sys

import numpy as np
from numpy.typing import NDArray

import steerspace


def policy(batch: steerspace.Batch) -> NDArray[np.float64]:
    ahead = batch.path_point - batch.position
    velocity = ahead * (batch.speed / np.maximum(np.hypot(*ahead.T), 1e-9))[:, None]
    # A scenario's agents are in consecutive rows, so pairs lie a few rows apart.
    for apart in range(1, np.diff(batch.agent_offset).max()):
        a, b = slice(None, -apart), slice(apart, None)
        meet = (batch.scenario_of[a] == batch.scenario_of[b]) & batch.walking[a] & batch.walking[b]
        dx, dy = (batch.position[a] - batch.position[b]).T
        distance = np.maximum(np.hypot(dx, dy), 1e-9)
        gap = distance - batch.radius[a] - batch.radius[b]
        push = meet * np.maximum(1 - gap, 0) / distance
        change = np.column_stack([push * (dx - 0.5 * dy), push * (dy + 0.5 * dx)])
        velocity[a] += change
        velocity[b] -= change
    return np.asarray(velocity)


with steerspace.Stepper(sys.argv[1]) as stepper:
    for batch in stepper:
        while batch.running:
            batch.step(policy(batch))
    stepper.store("keep-away-py")
