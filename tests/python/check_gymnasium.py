"""The environments against Gymnasium's checker, and against its own vector environments."""

import itertools
import unittest
import warnings

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env
from gymnasium.vector import AutoresetMode

import steerspace

ROBOT, CROWDNAV = "steerspace/Robot-v0", "steerspace/CrowdNav-v0"


class Environments(unittest.TestCase):
    def test_check_env_passes_without_a_warning(self):
        for (name, options), kinematics in itertools.product(
                [(ROBOT, {}), (ROBOT, {"lidar": 16, "scenarios": "representative"}),
                 (CROWDNAV, {}), (CROWDNAV, {"observation": "rotated"})],
                ["holonomic", "unicycle"]):
            with warnings.catch_warnings():
                warnings.simplefilter("error")
                check_env(gymnasium.make(name, kinematics=kinematics, **options).unwrapped)

    def assert_same_steps(self, native, stock, steps):
        np.testing.assert_array_equal(native.reset(seed=7)[0], stock.reset(seed=7)[0])
        ends = 0
        for actions in np.random.default_rng(1).uniform([0.5, -0.3], [1, 0.3], (steps, 5, 2)):
            *ours, info = native.step(actions)
            *theirs, their_info = stock.step(actions)
            np.testing.assert_equal(ours, theirs)
            self.assertIn(ours[0], native.observation_space)
            self.assertEqual(set(info), set(their_info))
            for key in info:
                mine, expected = info[key], their_info[key]
                np.testing.assert_equal(*((mine, expected) if key != "final_obs"
                                          else (list(mine), list(expected))))
            ended = ours[2] | ours[3]
            ends += ended.sum()
            if ended.any() and native.metadata["autoreset_mode"] == AutoresetMode.DISABLED:
                np.testing.assert_equal(*(envs.reset(options={"reset_mask": ended})[0]
                                          for envs in (native, stock)))
        self.assertGreater(ends, 10)

    def test_the_native_vector_equals_the_stock_one_in_each_mode(self):
        for mode in AutoresetMode:
            options = {"scenarios": "agent-interactions-obstacle", "lidar": 4, "time_step": 0.25}
            native = gymnasium.make_vec(ROBOT, 5, autoreset_mode=mode, **options)
            self.assertIsInstance(native, steerspace.envs.RobotVectorEnv)
            self.assert_same_steps(native, gymnasium.make_vec(
                ROBOT, 5, "sync", vector_kwargs={"autoreset_mode": mode}, **options), 100)

    def test_forked_workers_give_the_same_steps(self):
        forked = gymnasium.make_vec(ROBOT, 5, "async", vector_kwargs={"context": "fork"})
        self.assert_same_steps(gymnasium.make_vec(ROBOT, 5), forked, 200)
        forked.close()

    def test_crowdnav_takes_its_cases_in_order(self):
        env = gymnasium.make(CROWDNAV, phase="test")
        singles = [env.reset()[0] for _ in range(6)]
        np.testing.assert_allclose(singles[0][0, 9:11], [-2.662556, -2.837985], atol=1e-6)
        envs = gymnasium.make_vec(CROWDNAV, 3, phase="test")
        np.testing.assert_equal(np.concatenate([envs.reset()[0], envs.reset()[0]]), singles)
        self.assertEqual(env.unwrapped.look_ahead([[0, 1], [1, 0]])[0].shape, (2, 5, 14))

    def test_a_closed_environment_says_so(self):
        envs = gymnasium.make_vec(ROBOT, 2, render_mode="rgb_array")
        envs.reset()
        self.assertEqual([frame.shape for frame in envs.render()], [(480, 480, 3)] * 2)
        envs.close()
        with self.assertRaisesRegex(steerspace.Error, "closed"):
            envs.step(np.zeros((2, 2)))


unittest.main()
