"""The comparison's own logic: it must notice a wrong answer, and count a cut-off as the cut-off."""

import math
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

from .compare import country, measure, plot, table
from .compare.cases import ROOT, Library, regions
from .compare.results import KNOWN, ONE_THREAD, TWO_THREADS, WASTELOC, Results, Run
from .compare.targets import all_targets

PROOF = Run("uflp", "small", WASTELOC, status="optimal", objective=100, bound=100, seconds=1, cut_off=60, plan="a")
CUT_OFF = replace(PROOF, solver="highs", status="time_limit", objective=105, bound=90, seconds=61.5, plan="")
PUBLISHED = Run("uflp", "small", KNOWN, objective=100, bound=100)


class CompareTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def saved(self, *runs: Run) -> Results:
        """These runs, written to a new file and read back."""
        path = self.folder / "results.csv"
        path.unlink(missing_ok=True)
        results = Results(path)
        for run in runs:
            results.add(run)
        return Results(path)

    def measured(self, goal: str, *runs: Run) -> list[tuple[str, bool | None]]:
        """The targets with this in their goal that the runs bear on."""
        targets = [target for target in all_targets(self.saved(*runs)) if goal in target.goal]
        return [(target.measured, target.met) for target in targets if target.measured != "not run"]

    def test_answers_that_fit_together_agree(self) -> None:
        self.assertEqual(list(self.saved(PUBLISHED, PROOF, CUT_OFF).faults()), [])

    def test_each_contradiction_is_a_fault(self) -> None:
        for wrong in [
            replace(CUT_OFF, objective=99.9),
            replace(CUT_OFF, bound=100.1),
            replace(CUT_OFF, status="infeasible", objective=math.inf, bound=math.inf),
            replace(CUT_OFF, status="error"),
            replace(PROOF, variant=ONE_THREAD, plan="b"),
        ]:
            self.assertEqual(len(list(self.saved(PROOF, wrong).faults())), 1, wrong)

    def test_a_peer_that_is_cut_off_counts_as_its_cut_off(self) -> None:
        self.assertEqual(self.measured("times highs", PUBLISHED, PROOF, CUT_OFF), [("60.0 times on 1 of 1", True)])
        sooner = replace(CUT_OFF, cut_off=10)
        self.assertEqual(self.measured("times highs", PUBLISHED, PROOF, sooner), [("10.0 times on 1 of 1", False)])

    def test_part_of_a_suite_meets_no_target(self) -> None:
        self.assertEqual(self.measured("proved", PUBLISHED, replace(PUBLISHED, case="big"), PROOF), [("1 of 2", None)])

    def test_the_page_and_the_plot_come_from_the_file_alone(self) -> None:
        threads = replace(PROOF, variant=ONE_THREAD, seconds=1.8), replace(PROOF, variant=TWO_THREADS)
        results = self.saved(PUBLISHED, PROOF, CUT_OFF, *threads)
        page = table.page(results, "")
        self.assertIn("| small | 100.00 | 1 s | > 60 s (gap 14.29%) |", page)
        self.assertIn("| small | 1.8 s | 1 s | 1.80 | yes |", page)
        plot.draw(results, self.folder / "times.svg")
        self.assertIn("uflp (1)", (self.folder / "times.svg").read_text())

    def test_a_seed_always_gives_the_same_country(self) -> None:
        def written(seed: int) -> list[str]:
            country.write(self.folder, 500, seed)
            return (self.folder / "sites.csv").read_text().splitlines()

        self.assertEqual(len(written(1)), 501)
        self.assertEqual(written(1), written(1))
        self.assertNotEqual(written(1), written(2))

    def test_each_peer_reaches_a_known_optimum(self) -> None:
        awkward = regions("awkward", ROOT / "cli/tests/cases/awkward/cases.csv")[1]
        towns = Library(None, self.folder).suite("towns")[0]
        for peer, case in [("highs", awkward), ("highs-plain", awkward), ("scip", awkward), ("split", towns)]:
            self.assertAlmostEqual(measure.peer(peer, case, 60, 1).objective, case.objective, delta=0.01, msg=peer)
