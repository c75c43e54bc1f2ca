"""Scenarios and runs in memory, and how calls report and stop."""

import contextlib
import io
import os
import pickle
import signal
import threading
import unittest

import numpy as np

import steerspace
from steerspace import Error, Scenario

PNG = b"\x89PNG"
HEAD_ON = Scenario.from_arrays([(-5, 0), (5, 0)], [(5, 0), (-5, 0)], speed=[1, 1.25])


def straight(batch):
    ahead = batch.path_point - batch.position
    return ahead * (batch.speed / np.maximum(np.hypot(*ahead.T), 1e-9))[:, None]


class InMemory(unittest.TestCase):
    def test_arrays_and_dicts_give_the_same_scenario(self):
        triangle = np.array([(3, 3), (5, 3), (4, 5)])
        first = Scenario.from_arrays((0, 0), (9, 0), radius=np.float32(0.25), boxes=(1, 2, 3, 2.5),
                                     circles=[(4, 0.2, 1)], polygons=[triangle])
        second = Scenario([{"start": (0, 0), "goal": np.array([9, 0]), "radius": 0.25}],
                          [{"box": [1, 2, 3, 2.5]}, {"circle": (4, 0.2, 1)}, {"polygon": triangle}])
        first.write("first.json")
        for other in second, pickle.loads(pickle.dumps(first)), Scenario.read("first.json"):
            self.assertEqual(other.to_dict(), first.to_dict())
        self.assertEqual(first.goal.tolist(), [[9, 0]])
        self.assertEqual(list(first.table("obstacles")["shape"]), ["box", "circle", "polygon"])
        self.assertLess(first.table("paths")["y"].min(), -1)

    def test_a_run_worked_on_paper(self):
        # They close 9 m at 2.25 m/s, so they touch after 4 s, and pass through each other.
        run = HEAD_ON.simulate(straight)
        self.assertEqual((run.arrived, run.collisions, run.clean), (2, 1, False))
        first = run.positions["id"] == 0
        np.testing.assert_allclose(run.positions["x"][first], run.positions["time"][first] - 5,
                                   atol=1e-5)
        episodes = steerspace.detect(run, only="collision")
        self.assertAlmostEqual(episodes["start"][0], 4.05, delta=0.11)
        time = np.arange(200)[:, None] * 0.05
        frames = np.stack([HEAD_ON.start[:, 0] + time * [1, -1.25], 0 * time * [1, 1]], axis=2)
        self.assertAlmostEqual(HEAD_ON.score(frames).quality, run.quality, 2)
        self.assertEqual(list(steerspace.score(frames[::2], HEAD_ON, fps=10)["collisions"]), [1, 1])

    def test_memory_and_files_agree(self):
        steerspace.run("s.h5", "crossing-groups", 6, algorithms=["orca"], seed=3)
        stored = steerspace.results("s.h5")
        listed = steerspace.generate(categories="crossing-groups", count=6, seed=3)
        self.assertEqual(listed[4].name, "crossing-groups/4")
        self.assertEqual(listed[4].to_dict(), Scenario.generate("crossing-groups", 4, 3).to_dict())
        np.testing.assert_equal(steerspace.simulate(listed, "orca")["orca_quality"],
                                stored["orca_quality"])
        np.testing.assert_equal(steerspace.rate(listed)["predicted"], stored["predicted"])
        ranked = steerspace.rank(listed, "predicted")
        np.testing.assert_equal(ranked["place"], np.argsort(-stored["predicted"]))
        self.assertEqual(ranked["scenario"][0], listed[ranked["place"][0]].name)
        run = listed[4].simulate("orca")
        self.assertEqual(run.quality, stored["orca_quality"][4])
        self.assertAlmostEqual(listed[4].score(run.positions).quality, run.quality, 4)
        np.testing.assert_allclose(steerspace.trace("s.h5", "orca", "4")["x"], run.positions["x"],
                                   atol=1e-6)
        worst, = steerspace.read("s.h5", "failure")
        self.assertEqual(worst.name, stored["scenario"][stored["orca_quality"].argmin()])
        self.assertEqual(stored["orca_collisions"].dtype, np.int64)
        self.assertEqual(steerspace.verify("s.h5").row_count, 1)

    def test_a_notebook_gets_pictures(self):
        run = HEAD_ON.simulate("orca")
        pictures, sizes = zip(*(each._repr_png_() for each in (
            HEAD_ON, run, steerspace.draw(run.positions), steerspace.draw([HEAD_ON] * 2))))
        self.assertTrue(all(300 < size["width"] < 1300 for size in sizes), sizes)
        self.assertEqual({picture[:4] for picture in pictures}, {PNG})
        self.assertEqual(len(set(pictures)), 4)
        self.assertIn("<svg", steerspace.draw(HEAD_ON, "a.svg", algorithms="ppr")._repr_svg_())

    def test_a_floor_plan_gives_scenarios_and_a_heat_map(self):
        with open("room.wkt", "w") as file:
            file.write("POLYGON((0 0, 12 0, 12 8, 0 8, 0 0), (5 3, 7 3, 7 5, 5 5, 5 3))")
        steerspace.generate("plan.h5", map="room.wkt", agents=(3, 4), radius=0.3, count=8)
        listed = steerspace.read("plan.h5")
        self.assertEqual({len(each.start) for each in listed}, {3, 4})
        self.assertEqual(set(listed[0].table()["radius"]), {0.3})
        heat = steerspace.draw("plan.h5", heat=True, algorithms="orca")
        self.assertEqual((heat.data[:4], "effort" in heat.table), (PNG, True))


class Calls(unittest.TestCase):
    def test_each_misuse_is_named(self):
        for error, part, misuse in [
            (TypeError, "did you mean 'repeats'", lambda: steerspace.run("x.h5", repeat=2)),
            (TypeError, "'count' cannot be 1.5", lambda: steerspace.generate("x.h5", count=1.5)),
            (Error, "count=-1 is out of range", lambda: steerspace.generate("x.h5", count=-1)),
            (Error, "did you mean 'orca'", lambda: HEAD_ON.simulate("orka")),
            (Error, "unknown key 'gaol'", lambda: Scenario([{"start": (0, 0), "gaol": (1, 1)}])),
            (Error, "finite", lambda: Scenario.from_arrays((0, np.nan), (1, 1))),
            (Error, "each of 1", lambda: Scenario.from_arrays((0, 0), (1, 1), speed=[1, 2])),
            (Error, "shape", lambda: HEAD_ON.score(np.zeros((5, 3)))),
            (Error, "one Scenario or more", lambda: steerspace.rank([])),
            (Error, "missing.h5", lambda: steerspace.simulate("missing.h5")),
        ]:
            with self.subTest(part), self.assertRaisesRegex(error, part):
                misuse()
        self.assertFalse(os.path.exists("x.h5"))

    def test_a_failed_requirement_keeps_its_table(self):
        with self.assertRaises(Error) as caught:
            steerspace.score(HEAD_ON.simulate(straight), require="collisions == 0")
        self.assertEqual(caught.exception.tables[0].row_count, 2)

    def test_a_warning_points_to_the_line_that_called(self):
        walled = Scenario.from_arrays((0, 0), (9, 0), boxes=(7, -2, 11, 2))
        with self.assertWarns(RuntimeWarning) as caught:
            walled.simulate("orca")
        self.assertEqual(caught.filename, __file__)

    def test_a_line_shows_progress_if_it_is_asked_for(self):
        for progress in True, None, False:
            with contextlib.redirect_stderr(io.StringIO()) as shown:
                steerspace.evaluate("orca", episodes=3, progress=progress)
            self.assertEqual("evaluating: 3 of 3" in shown.getvalue(), bool(progress))

    def test_a_message_names_the_option_as_python_has_it(self):
        HEAD_ON.write("twice.json")
        with self.assertRaisesRegex(Error, "use force=True to"):
            HEAD_ON.write("twice.json")

    def test_progress_comes_on_this_thread_and_ctrl_c_leaves_nothing(self):
        seen = []

        def interrupt(task, done, total):
            seen.append((threading.current_thread(), task, done <= total))
            os.kill(os.getpid(), signal.SIGINT)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        os.mkdir("stopped")
        with self.assertRaises(KeyboardInterrupt):
            steerspace.run("stopped/s.h5", count=10**6, threads=1, progress=interrupt)
        self.assertEqual(seen, [(threading.main_thread(), "running", True)])
        self.assertEqual(os.listdir("stopped"), [])


unittest.main()
