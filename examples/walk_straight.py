#!/usr/bin/env python3
"""A simulator of one's own: every agent walks straight at its goal.

Usage: walk_straight.py SCENARIOS RUNS

Reads SCENARIOS/CATEGORY/INDEX.json, as `steerspace export` writes them, and
writes RUNS/CATEGORY/INDEX.csv, as `steerspace score` reads them.
"""
import json
import math
import sys
from pathlib import Path

STEP = 0.05  # s


def simulate(scenario: Path, run: Path) -> None:
    rows = ["id,time,x,y"]
    for number, agent in enumerate(json.loads(scenario.read_text())["agents"]):
        (x, y), (goal_x, goal_y) = agent["start"], agent["goal"]
        frame = 0
        while True:
            rows.append(f"{number},{frame * STEP:.2f},{x:.6f},{y:.6f}")
            left = math.hypot(goal_x - x, goal_y - y)
            if left <= agent["radius"]:
                break
            x += (goal_x - x) / left * agent["speed"] * STEP
            y += (goal_y - y) / left * agent["speed"] * STEP
            frame += 1
    run.parent.mkdir(parents=True, exist_ok=True)
    run.write_text("\n".join(rows) + "\n")


if __name__ == "__main__":
    scenarios, runs = Path(sys.argv[1]), Path(sys.argv[2])
    for path in scenarios.glob("*/*.json"):
        simulate(path, runs / path.parent.name / f"{path.stem}.csv")
