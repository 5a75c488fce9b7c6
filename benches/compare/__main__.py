"""Runs wasteloc, HiGHS and SCIP side by side, checks that they agree, and writes a table and a plot."""

import math
import os
import platform
import re
import subprocess
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from . import table
from .cases import NEED_REFERENCE, RELEASE, ROOT, SUITES
from .results import WASTELOC, Results
from .schedule import Schedule

SOLVERS = [WASTELOC, *(peer for peer in table.PEERS if peer != RELEASE)]
CUT_OFF = 60.0
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()


def cut_off(text: str) -> tuple[str, float]:
    """Reads `SECONDS` or `SOLVER=SECONDS`."""
    solver, _, seconds = text.rpartition("=")
    if solver not in ("", RELEASE, *SOLVERS) or not 0 < float(seconds) < math.inf:
        raise ArgumentTypeError("give seconds above 0, alone or after a solver's name, as in scip=10")
    return solver, float(seconds)


def sample(text: str) -> tuple[int, int]:
    """Reads `K` or `K:FIRST`, and gives K and the place of the first case, counted from 0."""
    step, _, first = text.partition(":")
    if not 1 <= int(first or 1) <= int(step):
        raise ArgumentTypeError("give a number from 1 up, as in 3, or with the case to begin at, as in 3:2")
    return int(step), int(first or 1) - 1


def switch(text: str) -> str:
    """Reads `cuts` or `no-cuts` as `--no-cuts`, and `branching=strong` as `--branching strong`."""
    name, _, value = text.removeprefix("--").partition("=")
    return f"--{name} {value}" if value else f"--no-{name.removeprefix('no-')}"


def absolute(text: str) -> Path:
    """Solvers run in the project's root, wherever the command does."""
    return Path(text).resolve()


def arguments() -> Namespace:
    """The command line, with the suites settled."""
    parser = ArgumentParser(prog="python3 -m benches.compare", description=__doc__)
    add = parser.add_argument
    add("--suites", nargs="+", choices=SUITES, help="default: all for which there is data")
    add("--solvers", nargs="+", choices=SOLVERS, default=SOLVERS[:-1], help="default: all but highs-plain")
    add("--cases", nargs="+", default=["*"], metavar="PATTERN", help="only cases with these names, such as 'pmed1?'")
    add("--every", type=sample, default=(1, 0), metavar="K[:FIRST]", help="only every K-th case of each suite")
    add("--minutes", type=float, default=math.inf, help="start no run after this long")
    add(
        "--cut-off",
        nargs="+",
        action="extend",
        type=cut_off,
        default=[("", CUT_OFF)],
        metavar="[SOLVER=]SECONDS",
        help=f"default: {CUT_OFF:g} for all",
    )
    add(
        "--without",
        nargs="+",
        type=switch,
        default=[],
        metavar="SWITCH",
        help="run each case again with each of these: cuts is --no-cuts, and branching=strong is --branching strong",
    )
    add("--threads", type=int, metavar="N", help="for wasteloc and the release; default: all cores")
    add("--jobs", type=int, default=1, metavar="N", help="processes of wasteloc and the release at once")
    add("--peer-jobs", type=int, default=1, metavar="N", help="peer processes at once, after wasteloc has finished")
    add("--reference", type=absolute, default=os.environ.get("WASTELOC_REFERENCE"), help="default: $WASTELOC_REFERENCE")
    add("--out", type=absolute, default=TARGET / "compare", help="default: target/compare")
    add("--binary", type=absolute, help="default: a fresh release build")
    add("--release", type=absolute, metavar="FILE", help="a binary of the release, to run beside wasteloc")
    add("--resume", action="store_true", help="skip the runs that results.csv already holds")
    add("--rebuild", action="store_true", help="run nothing; write the table and the plot from results.csv")
    args = parser.parse_args()
    if min(args.jobs, args.peer_jobs) < 1 or (args.threads is not None and args.threads < 1):
        parser.error("--jobs, --peer-jobs and --threads must be 1 or more")
    if args.jobs > 1 and not args.threads:
        parser.error("with --jobs give --threads too, or each process would take every core")
    for binary in (args.binary, args.release):
        if binary and not binary.is_file():
            parser.error(f"there is no binary at {binary}")
    if args.rebuild and not (args.out / "results.csv").exists():
        parser.error(f"there is no results.csv in {args.out}")
    if args.reference and not (args.reference / "benchmarks").is_dir():
        parser.error(f"{args.reference} is not a reference folder: see benches/README.md")
    available = [suite for suite in SUITES if args.reference or suite not in NEED_REFERENCE]
    args.suites = args.suites or available
    if missing := [suite for suite in args.suites if suite not in available]:
        parser.error(f"give --reference for {', '.join(missing)}: see benches/README.md")
    return args


def describe_machine() -> str:
    """The hardware and the peers' versions."""
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    try:
        peers = ", ".join(f"{package} {version(package)}" for package in ("highspy", "pyscipopt"))
    except PackageNotFoundError as error:
        sys.exit(f"{error}. Run: pip install -r benches/requirements.txt")
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}. {peers}."


def main() -> int:
    """Exits with 1 if answers disagree or a run fails, and with 130 after Ctrl-C. A missed target is only reported."""
    args, interrupted = arguments(), False
    args.out.mkdir(parents=True, exist_ok=True)
    results, machine = Results(args.out / "results.csv"), args.out / "machine.txt"
    if not args.rebuild:
        threads = f" wasteloc and the release ran with --threads {args.threads}." if args.threads else ""
        machine.write_text(describe_machine() + threads)
        if WASTELOC in args.solvers and not args.binary:
            subprocess.run(["cargo", "build", "--release", "--package", "wasteloc"], cwd=ROOT, check=True)
            args.binary = TARGET / "release/wasteloc"
        try:
            Schedule(args, results).run()
        except KeyboardInterrupt:
            interrupted = True

    # A child's peak memory starts from its parent's, so matplotlib is loaded only after the runs.
    from . import plot

    plot.draw(results, args.out / "times.svg")
    (args.out / "results.md").write_text(table.page(results, machine.read_text() if machine.exists() else ""))
    if results.switch_pairs():
        print(f"\n{table.switches(results)}")
    print(f"\n{table.targets(results)}\n\nresults.md, results.csv and times.svg are in {args.out}")
    faults = list(results.faults())
    for fault in faults:
        print(f"error: {fault}", file=sys.stderr)
    return 130 if interrupted else int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
