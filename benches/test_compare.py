"""The comparison's own logic: it must notice a wrong answer, and count a cut-off as the cut-off."""

import math
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np

from .compare import country, measure, plot, release, road_matrix, table
from .compare.cases import RELEASE, ROOT, Case, Library, regions
from .compare.results import EARLY, KNOWN, ONE_THREAD, TWO_THREADS, WASTELOC, Results, Run
from .compare.targets import all_targets
from .peers import public
from .peers.districts import districts
from .peers.region import Region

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
        runs = PUBLISHED, replace(PUBLISHED, case="big"), PROOF
        self.assertEqual(self.measured("proved", *runs), [("1 of 2; 1 run", None)])

    def test_a_target_is_judged_on_the_time_that_it_allows(self) -> None:
        stopped = replace(CUT_OFF, solver=WASTELOC)
        for run, met in [
            (stopped, False),
            (replace(stopped, cut_off=5), None),
            (replace(PROOF, seconds=70, cut_off=99), False),
        ]:
            self.assertEqual(self.measured("proved", PUBLISHED, run), [("0 of 1", met)])

    def test_suites_may_share_the_name_of_a_case(self) -> None:
        self.assertEqual(list(self.saved(PROOF, replace(PUBLISHED, suite="diaz", objective=5, bound=5)).faults()), [])

    def test_the_early_plan_is_held_against_the_best_that_anyone_found(self) -> None:
        known, slow = replace(PUBLISHED, suite="planning", objective=101), replace(PROOF, suite="planning", seconds=9)
        early = replace(slow, variant=EARLY, status="time_limit", objective=100.5, bound=90, cut_off=5)
        self.assertEqual(
            self.measured("best known", known, slow, early), [("+0.500% at the worst of 1 of 1, on small", False)]
        )

    def test_a_slowdown_or_a_lost_proof_misses_its_target(self) -> None:
        for seconds, met in [(0.9, True), (0.8, False)]:
            runs = PUBLISHED, PROOF, replace(PROOF, solver=RELEASE, seconds=seconds)
            self.assertEqual(self.measured("the release", *runs)[0][1], met)
        runs = PUBLISHED, replace(CUT_OFF, solver=WASTELOC), replace(PROOF, solver="scip")
        self.assertEqual(self.measured("left open", *runs), [("uflp/small", False)])

    def test_the_release_is_given_the_same_diaz_problem(self) -> None:
        (path := self.folder / "p1").write_text("3 2\n1 4\n2 5\n3 6\n2 3 4\n10 20\n5 6\n")
        restated = release.readable(Case("diaz", "p1", path, "--format diaz"), self.folder)
        self.assertEqual(vars(public.build(restated.path, "sscflp")), vars(public.build(path, "diaz")))

    def test_generated_roads_are_not_of_negative_type(self) -> None:
        road_matrix.write(self.folder, 200)
        km, centring = Region(self.folder, 1).collection, np.eye(200) - 1 / 200
        # Rounding the km to two decimals can move an eigenvalue by 1 at the most.
        self.assertGreater(np.linalg.eigvalsh(centring @ km @ centring).max(), 10)

    def test_districts_nest_from_the_closest_pair_up(self) -> None:
        places = np.array([0.0, 50, 1, 53, 9])
        found = districts(abs(places[:, None] - places), [0, 1, 2, 3])
        self.assertEqual([sorted(district) for district in found], [[0, 2], [1, 3], [0, 1, 2, 3]])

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
        for peer, case in [
            *((peer, awkward) for peer in ("highs", "highs-plain", "scip", "network")),
            ("split", towns),
        ]:
            self.assertAlmostEqual(measure.peer(peer, case, 60, 1).objective, case.objective, delta=0.01, msg=peer)
