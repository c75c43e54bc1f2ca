"""steerspace.evaluate and split_observation, which need only NumPy."""

import json
import os
import signal
import unittest

import numpy as np

import steerspace

CROWDNAV = "steerspace/CrowdNav-v0"


def to_path_point(observations):
    way = steerspace.split_observation(observations).path_point
    return way / np.maximum(np.linalg.norm(way, axis=1, keepdims=True), 1e-9)


class Robots(unittest.TestCase):
    def test_crowdnav_gives_its_published_numbers(self):
        result = steerspace.evaluate("orca", CROWDNAV, episodes=500)
        self.assertEqual([round(result[key], 2) for key in ("success", "collision", "time")],
                         [0.43, 0.57, 10.86])
        self.assertEqual(result.episodes["timeout"].sum(), 3)

    def test_the_path_point_leads_round_obstacles(self):
        scenario = {"agents": [{"start": [0, 0], "goal": [9, 0]}],
                    "obstacles": [{"circle": [4, 0.2, 1]}]}
        with open("round.json", "w") as file:
            json.dump(scenario, file)
        result = steerspace.evaluate(lambda seen: to_path_point(seen) + [0, -0.05],
                                     scenarios="round.json")
        self.assertEqual(result["success"], 1)
        self.assertGreater(result["spl"], 0.97)

    def test_the_parts_of_an_observation(self):
        parts = steerspace.split_observation(np.arange(23), nearest=2)
        self.assertEqual(parts.people.tolist(), [[8, 9, 10, 11, 12], [14, 15, 16, 17, 18]])
        self.assertEqual((parts.max_speed, parts.lidar.tolist()), (7, [20, 21, 22]))

    def test_each_misuse_is_named(self):
        for policy, options, message in [
            ("orca", {"scenarios": "agent-interaction"}, "agent-interactions"),
            ("orca", {"scenarios": "missing.h5"}, "missing.h5"),
            ("orca", {"kinematics": "car"}, "'holonomic' or 'unicycle'"),
            ("orca", {"reward": {"goal": 1}}, "not 'goal'"),
            ("orca", {"time_step": 0.12}, "multiple of 0.05"),
            ("orca", {"lidar": -1}, "rays, not -1"),
            ("orca", {"max_speed": -1}, "top speed"),
            ("orca", {"people": "orca,ppr"}, "one algorithm"),
            ("orca", {"episodes": 0}, "1 or more"),
            ("joint", {}, "cannot steer the robot"),
            ("ppr", {"env": CROWDNAV}, "only built-in algorithm"),
            ("orca", {"env": CROWDNAV, "episodes": 501}, "1 to 500"),
            (lambda seen: [1, 0], {"episodes": 3}, r"shape \(3, 2\)"),
            (lambda seen: seen[:, :2] * np.nan, {}, "must be finite"),
        ]:
            with self.assertRaisesRegex(steerspace.Error, message):
                steerspace.evaluate(policy, **options)

    def test_an_exception_or_ctrl_c_in_the_policy_reaches_the_caller(self):
        with self.assertRaises(ZeroDivisionError):
            steerspace.evaluate(lambda seen: 1 / 0, episodes=1)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        with self.assertRaises(KeyboardInterrupt):
            steerspace.evaluate(lambda seen: signal.raise_signal(signal.SIGINT) or seen[:, :2])

    def test_it_works_in_a_fork_of_a_process_that_has_used_threads(self):
        # Planning this many paths among this many obstacles takes several threads.
        scenario = {"agents": [{"start": [0, 2 * i], "goal": [2, 2 * i]} for i in range(150)],
                    "obstacles": [{"box": [9, i, 10, i + 1]} for i in range(300)]}
        with open("large.json", "w") as file:
            json.dump(scenario, file)
        with steerspace.Stepper("large.json") as stepper:
            next(iter(stepper))
        child = os.fork()
        if child == 0:
            signal.alarm(120)
            os._exit(steerspace.evaluate("orca", scenarios="large.json")["success"] != 1)
        self.assertEqual(os.waitpid(child, 0)[1], 0)


unittest.main()
