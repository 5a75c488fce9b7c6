"""The comparison's own logic: it must notice a wrong answer, and count a cut-off as the cut-off."""

import math
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path

import numpy as np

from .compare import country, measure, plot, road_matrix, table
from .compare.__main__ import switch
from .compare.cases import REFERENCE_PEER, RELEASE, ROOT, SHORTLISTS, Library, regions
from .compare.results import EARLY, KNOWN, ONE_THREAD, TWO_THREADS, WASTELOC, Results, Run
from .compare.targets import all_targets
from .peers.districts import districts
from .peers.region import Region

PROOF = Run("uflp", "small", WASTELOC, "", "optimal", 100, 100, seconds=1, peak_mb=30, cut_off=60, plan="a")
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

    def test_fewer_proofs_or_more_memory_than_the_release_miss_their_targets(self) -> None:
        runs = PUBLISHED, replace(CUT_OFF, solver=WASTELOC), replace(PROOF, solver=RELEASE, peak_mb=20)
        self.assertEqual(self.measured("no fewer", *runs), [("0 against 1, of 1", False)])
        self.assertEqual(self.measured("memory", *runs), [("1.50 times, geometric mean; 1.50 at the worst", False)])

    def test_an_empty_bound_is_infinite_only_without_a_plan(self) -> None:
        path = self.folder / "cases.csv"
        path.write_text("case,region,flags,status,objective,bound\na,a,,infeasible,,\nb,b,,limit,7,\n")
        found = [(case.objective, case.bound) for case in regions(SHORTLISTS, path)]
        self.assertEqual(found, [(math.inf, math.inf), (7, -math.inf)])

    def test_a_shortlist_may_stay_open_only_where_its_reference_is(self) -> None:
        closed, proof = replace(PUBLISHED, suite=SHORTLISTS), replace(PROOF, suite=SHORTLISTS, cut_off=20)
        near, unclosed = replace(proof, status="time_limit", bound=99.995), replace(closed, bound=-math.inf)
        for known, run, met in [
            (closed, proof, True),
            (closed, near, False),
            (unclosed, near, True),
            (unclosed, replace(near, bound=99.9), False),
            (closed, replace(proof, objective=101, bound=101), False),
        ]:
            self.assertEqual(self.measured("each agrees", known, run)[0][1], met, run)
        for seconds, met in [(0.9, False), (1.1, True)]:
            peer = replace(proof, solver=REFERENCE_PEER, seconds=seconds, plan="")
            self.assertEqual(self.measured("on none", closed, proof, peer)[0][1], met)

    def test_a_switch_is_tabulated_and_may_break_a_tie_another_way(self) -> None:
        slower = replace(PROOF, variant=switch("cuts"), seconds=4, plan="b")
        lost = replace(CUT_OFF, solver=WASTELOC, variant=switch("branching=strong"))
        results = self.saved(PUBLISHED, PROOF, slower, lost)
        self.assertEqual(list(results.faults()), [])
        self.assertIn("| `--no-cuts` | uflp | 1 | 4.00 | +0 |", table.page(results, ""))
        self.assertIn("| `--branching strong` | all | 1 | 60.00 | -1 |", table.page(results, ""))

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
