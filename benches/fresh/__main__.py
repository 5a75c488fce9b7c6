"""Compares a wasteloc binary with HiGHS on fresh seeded regions, and saves each disagreement as a case."""

import itertools
import math
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from argparse import ArgumentParser, Namespace
from collections import Counter
from enum import Enum
from pathlib import Path
from random import Random

from . import generate, solvers
from .solvers import Claim, contradiction

ROOT = Path(__file__).resolve().parents[2]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
# How many switches a case gets: most often none.
SWITCH_COUNTS = [0, 0, 0, 0, 1, 1, 2]
# SCIP is asked seldom and must finish to be of use, so it gets this many times the limit.
SECOND_OPINION = 10


class Verdict(Enum):
    """What came of one case."""

    OPTIMAL = "both proved the same optimum"
    INFEASIBLE = "both proved that there is no plan"
    PEER_OPEN = "wasteloc proved an answer within the plan and bound of HiGHS"
    BEHIND = "ONLY HIGHS FINISHED, within the plan and bound of wasteloc at its defaults"
    SLOWED = "only HiGHS finished, within the plan and bound of wasteloc under a switch that may slow it"
    BOTH_OPEN = "neither finished, and their plans and bounds fit together"
    OVERRULED = "HiGHS disagreed, and SCIP proved wasteloc's answer"
    WRONG = "DISAGREED, or wasteloc failed"


# The folder under --out that keeps the cases of each verdict.
KEPT = {Verdict.WRONG: "disagreed", Verdict.OVERRULED: "overruled", Verdict.BEHIND: "behind", Verdict.SLOWED: "slowed"}


def arguments(words: list[str] | None) -> Namespace:
    """The command line."""
    parser = ArgumentParser(prog="python3 -m benches.fresh", description=__doc__)
    add = parser.add_argument
    add("--minutes", type=float, default=20, help="start no case after this long; default: 20")
    add("--seed", type=int, default=int(time.time()), help="default: the clock's, and it is printed")
    add("--first", type=int, default=0, metavar="N", help="begin at this case of the seed")
    add("--count", type=int, metavar="N", help="stop after so many cases")
    add("--time-limit", type=float, default=3, metavar="SECONDS", help="for each solver on each case; default: 3")
    add("--no-networks", action="store_true", help="keep to the report's model, with one incinerator")
    add("--no-switches", action="store_true", help="run wasteloc at its defaults on every case")
    add("--binary", type=Path, help="default: a fresh release build")
    add("--out", type=Path, default=TARGET / "fresh", help="where cases are saved; default: target/fresh")
    args = parser.parse_args(words)
    if not (args.minutes > 0 and 0 < args.time_limit < math.inf and (args.count is None or args.count > 0)):
        parser.error("--minutes, --time-limit and --count must be above 0")
    if args.binary and not args.binary.is_file():
        parser.error(f"there is no binary at {args.binary}")
    return args


def judge(ours: Claim, highs: Claim) -> Verdict:
    """The verdict without a second opinion."""
    if ours.status == "failed" or contradiction(ours, highs):
        return Verdict.WRONG
    if ours.proved and highs.proved:
        return Verdict.OPTIMAL if ours.status == "optimal" else Verdict.INFEASIBLE
    return Verdict.PEER_OPEN if ours.proved else Verdict.BEHIND if highs.proved else Verdict.BOTH_OPEN


def compare(args: Namespace, name: str, switches: list[list[str]], folder: Path) -> Verdict:
    """Draws the case called `name` in `folder`, runs it, and saves it if its verdict is one that is kept."""
    flags, dice = generate.write(folder, name, networks=not args.no_networks), Random(f"{name} switches")
    chosen = {switch[0]: switch for switch in dice.sample(switches, min(dice.choice(SWITCH_COUNTS), len(switches)))}
    our_flags = [*flags, *itertools.chain(*chosen.values())]
    ours = solvers.wasteloc(args.binary, folder, our_flags, args.time_limit)
    claims = [ours, solvers.peer("highs", folder, flags, args.time_limit)]
    verdict = judge(*claims)
    if verdict == Verdict.BEHIND and chosen:
        verdict = Verdict.SLOWED
    if verdict == Verdict.WRONG and ours.status != "failed":
        claims.append(scip := solvers.peer("scip", folder, flags, SECOND_OPINION * args.time_limit))
        if scip.proved and not contradiction(ours, scip):
            verdict = Verdict.OVERRULED
    if verdict in KEPT:
        kept = args.out / KEPT[verdict] / name
        report = "\n".join([contradiction(*claims) or verdict.value, *map(str, claims)])
        (folder / "cmd").write_text(shlex.join(["solve", ".", *our_flags]) + "\n")
        (folder / "expect").write_text(report + "\n")
        shutil.rmtree(kept, ignore_errors=True)
        shutil.copytree(folder, kept)
        print(f"{kept}\n  " + report.replace("\n", "\n  "), flush=True)
    return verdict


def main(words: list[str] | None = None) -> int:
    """Exits with 1 after a disagreement, and otherwise with 130 after Ctrl-C."""
    args, tally, interrupted = arguments(words), Counter[Verdict](), False
    if not args.binary:
        subprocess.run(["cargo", "build", "--release", "--package", "wasteloc"], cwd=ROOT, check=True)
    args.binary = (args.binary or TARGET / "release/wasteloc").resolve()
    switches, start = [] if args.no_switches else solvers.switches(args.binary), time.monotonic()
    print(f"Seed {args.seed}, with {len(switches)} settings of the switches", flush=True)
    try:
        for number in itertools.islice(itertools.count(args.first), args.count):
            with tempfile.TemporaryDirectory() as folder:
                tally[compare(args, f"{args.seed}-{number}", switches, Path(folder))] += 1
            if time.monotonic() - start > 60 * args.minutes:
                break
    except KeyboardInterrupt:
        interrupted = True
    print(f"\n{tally.total():5}  regions in {(time.monotonic() - start) / 60:.1f} minutes")
    for verdict in Verdict:
        print(f"{tally[verdict]:5}  {verdict.value}")
    return 1 if tally[Verdict.WRONG] else 130 if interrupted else 0


if __name__ == "__main__":
    sys.exit(main())
