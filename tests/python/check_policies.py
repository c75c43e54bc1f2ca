"""A Python policy on the leaderboard, under search, and in shrinking."""

import os
import threading
import unittest

import numpy as np

import steerspace
from steerspace import Error, Scenario


def straight(batch):
    assert threading.current_thread() is threading.main_thread()
    ahead = batch.path_point - batch.position
    return ahead * (batch.speed / np.maximum(np.hypot(*ahead.T), 1e-9))[:, None]


def robot(batch):
    return straight(batch)[batch.reference]


class Policies(unittest.TestCase):
    def test_one_call_puts_it_on_the_leaderboard_with_the_same_repeats(self):
        steerspace.curate("h.h5", 2, categories="passing-place", where="agents <= 2",
                          algorithms="orca")
        repeats = set()

        def watched(batch):
            repeats.add(batch.repeat)
            return straight(batch)

        board = steerspace.leaderboard("h.h5", watched, name="mine")
        self.assertLessEqual({"mine", "orca"}, set(board["algorithm"]))
        self.assertEqual(repeats, set(range(10)))
        with self.assertRaisesRegex(Error, "already has results of mine"):
            steerspace.leaderboard("h.h5", self.fail, name="mine")
        with self.assertRaisesRegex(Error, "built-in"):
            steerspace.leaderboard("h.h5", self.fail, name="PPR")
        name = steerspace.results("h.h5")["scenario"][1]
        np.testing.assert_allclose(steerspace.trace("h.h5", "mine", name)["x"],
                                   Scenario.read("h.h5", name).simulate(straight).positions["x"],
                                   atol=1e-5)
        self.assertIn("collision", " ".join(steerspace.detect("h.h5")["behaviours"]))

    def test_search_finds_worse_than_chance_and_stores_true_results(self):
        for policy, others in (straight, None), (robot, "orca"):
            summary = steerspace.search("found.h5", policy, "crossing-groups", budget=375, keep=4,
                                        others=others, where="agents <= 4", force=True)
            self.assertLess(summary["quality"][0], summary["random_quality"][0])
            column = policy.__name__ + "_quality"
            again = steerspace.simulate(steerspace.read("found.h5"), policy, others=others)
            np.testing.assert_equal(again[column], steerspace.results("found.h5")[column])
            self.assertGreater(steerspace.trace("found.h5", policy.__name__,
                                                steerspace.read("found.h5")[0].name).row_count, 9)

    def test_shrinking_leaves_the_two_that_meet(self):
        scenario = Scenario.from_arrays([(-3, 0), (-3, 4), (3, 0), (-3, -4)],
                                        [(3, 0), (3, 4), (-3, 0), (3, -4)], circles=(0, 8, 1))
        small = steerspace.shrink(scenario, straight)
        self.assertEqual(small.start.tolist(), [[-3, 0], [3, 0]])
        self.assertEqual(small.table("obstacles").row_count, 0)
        small = steerspace.shrink(scenario, robot, others="reactive", condition="quality < 0.999")
        self.assertLess(small.simulate(robot, others="reactive").quality, 0.999)

    def test_what_a_policy_raises_reaches_the_caller_and_stores_nothing(self):
        for error, policy in [(ZeroDivisionError, lambda batch: 1 / 0), (Error, robot),
                              (Error, lambda batch: batch.step(straight(batch)))]:
            with self.assertRaises(error):
                steerspace.search("never.h5", policy, "crossing-groups", budget=10, keep=1)
        with self.assertRaisesRegex(Error, "cannot be compared"):
            steerspace.search("never.h5", robot, "crossing-groups", others="orca", against="ppr")
        self.assertFalse(os.path.exists("never.h5"))


unittest.main()
