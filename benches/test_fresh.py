"""The comparison on fresh regions: it must cover every setting, pass a right answer and catch a wrong one."""

import contextlib
import io
import json
import math
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from .fresh import generate, solvers
from .fresh.__main__ import main
from .peers import scenario
from .peers.region import COLUMNS, Region

# A case that has a plan, and that HiGHS and SCIP both prove at once.
SEED, CASE = 1, 3
HELP = """Switches (none changes the optimum):
      --order <ORDER>  Which node [default: any] [possible values: any, first, last]
      --dispersion-bound <BOUND>  Nothing [possible values: tangents, pairwise]
      --effort <N>     How hard
      --no-fixing      Do not fix

"""


class FreshTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def stand_in(self, status: str, objective: float | None, bound: float | None, exit_status: int) -> Path:
        """A program that has wasteloc's help, and always gives this answer."""
        answer, binary = json.dumps({"status": status, "objective": objective, "bound": bound}), self.folder / "binary"
        binary.write_text(f"#!/bin/sh\n[ $2 = -h ] && echo '\n{HELP}' && exit\necho '{answer}'\nexit {exit_status}\n")
        binary.chmod(0o755)
        return binary

    def test_a_right_answer_passes_and_each_wrong_one_is_saved(self) -> None:
        flags = generate.write(self.folder / "region", f"{SEED}-{CASE}", networks=True)
        truth = solvers.peer("scip", self.folder / "region", flags, 60)
        self.assertEqual(truth.status, "optimal")
        optimum = truth.objective
        answers: list[tuple[str, float | None, float | None, int, bool]] = [
            ("optimal", optimum, optimum, 0, False),
            ("time_limit", optimum + 1, optimum - 1, 4, False),
            ("optimal", optimum + 1, optimum - 1, 0, True),
            ("optimal", optimum - 1, optimum - 1, 0, True),
            ("time_limit", None, optimum + 1, 4, True),
            ("infeasible", None, None, 3, True),
            ("optimal", optimum, optimum, 101, True),
        ]
        for number, (status, objective, bound, exit_status, is_wrong) in enumerate(answers):
            binary, out = self.stand_in(status, objective, bound, exit_status), self.folder / str(number)
            words = f"--seed {SEED} --first {CASE} --count 1 --time-limit 60".split()
            with contextlib.redirect_stdout(io.StringIO()):
                self.assertEqual(main([*words, "--binary", str(binary), "--out", str(out)]), is_wrong, answers[number])
            saved = out / f"disagreed/{SEED}-{CASE}"
            self.assertEqual(saved.exists(), is_wrong)
            if is_wrong:
                self.assertIn(" ".join(["solve", ".", *flags]), (saved / "cmd").read_text())
                self.assertEqual((saved / "sites.csv").read_text(), (self.folder / "region/sites.csv").read_text())

    def test_a_peer_that_is_stopped_still_refutes_a_bound_above_its_plan(self) -> None:
        stopped = solvers.Claim("highs", "time_limit", objective=105, bound=90)
        for objective, is_wrong in [(89, True), (90, False), (105, False), (106, True), (math.inf, True)]:
            ours = solvers.Claim("wasteloc", "optimal" if objective < math.inf else "infeasible", objective)
            self.assertEqual(bool(solvers.contradiction(ours, stopped)), is_wrong, objective)

    def test_a_case_that_only_highs_finishes_is_counted_apart_under_a_switch(self) -> None:
        binary = self.stand_in("time_limit", None, None, 4)
        words = f"--seed {SEED} --first {CASE} --count 1 --time-limit 60 --binary {binary}".split()
        for extra, kept in [([], "slowed"), (["--no-switches"], "behind")]:
            with contextlib.redirect_stdout(io.StringIO()), mock.patch("benches.fresh.__main__.SWITCH_COUNTS", [1]):
                self.assertEqual(main([*words, *extra, "--out", str(self.folder / kept)]), 0)
            self.assertEqual([folder.name for folder in (self.folder / kept).iterdir()], [kept])

    def test_switches_are_read_from_the_help(self) -> None:
        found = solvers.switches(self.stand_in("optimal", 0, 0, 0))
        self.assertEqual(found, [["--order", "first"], ["--order", "last"], ["--no-fixing"]])

    def test_the_regions_cover_every_setting_and_column(self) -> None:
        flags, columns, sizes = set[str](), set[str](), set[int]()
        for number in range(300):
            flags |= set(generate.write(folder := self.folder / str(number), str(number), networks=True))
            rows = Region(folder, 1).rows
            columns |= rows[0].keys()
            sizes.add(len(rows))
        self.assertEqual({f"--{name.replace('_', '-')}" for name in vars(scenario.parse([]))} - flags, set())
        self.assertEqual(columns, COLUMNS)
        self.assertTrue(min(sizes) == generate.FEWEST_SITES and 120 < max(sizes) <= generate.MOST_TOWNS)
