"""Searching against a robot's policy, and shrinking its failures. `evaluate` is the judge."""

import os
import unittest
import warnings

import numpy as np

import steerspace
from steerspace import Error, Scenario, evaluate

TASK = {"yielding": True, "kinematics": "unicycle", "lidar": 4, "nearest": 2, "time_step": 0.2}


def toward_path(seen):
    assert seen.shape[1] == 8 + 2 * 6 + 4
    way = steerspace.split_observation(seen, nearest=2).path_point
    return np.column_stack([np.ones(len(seen)), np.arctan2(way[:, 1], way[:, 0])])


def ahead(seen):
    return np.tile([1, 0], (len(seen), 1))


def stepped(batch):
    way = (batch.path_point - batch.position)[batch.reference]
    return 1.3 * way / np.maximum(np.hypot(*way.T), 1e-9)[:, None]


class RobotSearch(unittest.TestCase):
    def test_it_finds_more_failures_than_sampling_and_evaluate_confirms_them(self):
        summary = steerspace.search("found.h5", toward_path, scenarios="agent-interactions",
                                    budget=750, keep=250, **TASK)
        again = evaluate(toward_path, scenarios="found.h5", **TASK)
        sampled = evaluate(toward_path, episodes=750, **TASK)
        found, by_chance = ((1 - each.episodes["success"]).sum() for each in (again, sampled))
        self.assertGreater(found, 2 * by_chance)
        self.assertGreater(by_chance, 0)
        self.assertEqual(summary["success"][0], again["success"])

        board, = steerspace.analysis_table("found.h5", "robots").rows()
        self.assertEqual(board["robot"], "toward_path")
        self.assertRegex(board["protocol"], "unicycle .* who yield")
        for measure in "success", "collision", "timeout", "spl":
            self.assertEqual(board[measure], again[measure])
        stored = steerspace.results("found.h5")
        for measure in "success", "time", "least_distance":
            np.testing.assert_equal(stored["toward_path_" + measure], again.episodes[measure])
        board = steerspace.leaderboard("found.h5", toward_path, name="twin", **TASK)
        self.assertEqual((board["rank"].tolist(), board["robot"][1]), ([1, 1], "twin"))
        for row in 0, 249:
            name = f"agent-interactions/{row}"
            kept = steerspace.trace("found.h5", "toward_path", name)
            run = Scenario.read("found.h5", name).simulate(toward_path, **TASK)
            np.testing.assert_allclose(kept["x"], run.positions["x"], atol=1e-5)
            self.assertEqual(run.robot["time"], again.episodes["time"][row])
        steerspace.verify("found.h5")

    def test_shrinking_keeps_the_robot_and_the_way_it_fails(self):
        # Two people also collide far away; only the last one meets the robot.
        scenario = Scenario.from_arrays([(-3, 0), (-3, 5), (3, 5), (3, 0)],
                                        [(3, 0), (3, 5), (-3, 5), (-3, 0)], circles=(0, -5, 1))
        small = steerspace.shrink(scenario, ahead, people="ghost", picture="small.svg")
        self.assertEqual(small.start.tolist(), [[-3, 0], [3, 0]])
        self.assertEqual(small.table("obstacles").row_count, 0)
        self.assertEqual(evaluate(ahead, scenarios=small, people="ghost")["collision"], 1)
        self.assertTrue(os.path.exists("small.svg"))
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            self.assertEqual(small.simulate(ahead, robot=True).draw().data[:4], b"\x89PNG")
        # Each of the others would fail in its place, but the robot is never removed.
        waiting = Scenario.from_arrays([(0, 9), (-3, 0), (3, 0)], [(2, 9), (3, 0), (-3, 0)])
        small = steerspace.shrink(waiting, lambda seen: 0 * ahead(seen), robot=True)
        self.assertEqual(small.start.tolist(), [[0, 9]])
        with self.assertRaisesRegex(Error, "reaches its goal"):
            steerspace.shrink(waiting, ahead, robot=True)
        small = steerspace.shrink(waiting, ahead, robot=True, condition="least_distance < 20")
        self.assertEqual(len(small.start), 2)

    def test_against_gives_failures_that_another_robot_avoids(self):
        steerspace.search("split.h5", ahead, "crossing-groups", against="ppr", robot=True,
                          where="agents <= 4", budget=500, keep=5)
        self.assertEqual(evaluate(ahead, scenarios="split.h5")["success"], 0)
        self.assertEqual(evaluate("ppr", scenarios="split.h5")["success"], 1)
        small = steerspace.shrink("split.h5", ahead, "0", against="ppr", robot=True)
        self.assertEqual([evaluate(each, scenarios=small)["success"] for each in (ahead, "ppr")],
                         [0, 1])

    def test_a_random_policy_is_warned_of(self):
        random = np.random.default_rng(1)
        with self.assertWarnsRegex(RuntimeWarning, "may be random"):
            steerspace.search("random.h5", lambda seen: random.normal([1, 0], 0.5, (len(seen), 2)),
                              "agent-interactions", yielding=True, budget=250, keep=20)

    def test_misuse_is_named_and_writes_nothing(self):
        for policy, options, message in [
            (ahead, {"scenarios": "hard.h5"}, "draws new scenarios"),
            (ahead, {"scenarios": "single-agent", "env": "steerspace/CrowdNav-v0"}, "only"),
            (ahead, {"scenarios": "single-agent", "others": "orca"}, "`people`"),
            (ahead, {"scenarios": "single-agent", "name": "dynamic-window"}, "built-in"),
            (ahead, {"scenarios": "single-agent", "lidar": 5000}, "rays"),
            (lambda seen: [1, 0], {"scenarios": "single-agent"}, "shape"),
            ("orca,dynamic-window", {"categories": "single-agent"}, "robot=True"),
        ]:
            with self.assertRaisesRegex(Error, message):
                steerspace.search("never.h5", policy, budget=250, **options)
        self.assertFalse(os.path.exists("never.h5"))

    def test_a_search_among_others_is_never_ranked_with_algorithms(self):
        steerspace.search("among.h5", stepped, "crossing-groups", others="orca", budget=250,
                          keep=6, where="agents <= 4")
        steerspace.simulate("among.h5", "orca,ppr")
        board = steerspace.analysis_table("among.h5", "leaderboard")
        self.assertEqual(set(board["algorithm"]), {"orca", "ppr"})
        with self.assertWarnsRegex(Warning, "did not steer the same agents"):
            steerspace.compare("among.h5", algorithms="orca,stepped")
        # A stepper's robot has the same protocol, and the same measures.
        steerspace.simulate("among.h5", stepped, name="again", others="orca")
        first, second = steerspace.analysis_table("among.h5", "robots").rows()
        self.assertEqual({first.pop("robot"), second.pop("robot")}, {"again", "stepped"})
        np.testing.assert_equal(first, second)
        steerspace.verify("among.h5")


unittest.main()
