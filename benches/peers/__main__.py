"""Runs one peer on one region or public instance, and prints its answer as JSON in the shape of wasteloc's."""

import json
import math
from argparse import ArgumentParser, Namespace
from pathlib import Path

from . import public, split
from .milp import Answer, solve_with_highs, solve_with_scip
from .region import Region
from .scenario import add_scenario_flags
from .whole import Form, Whole

FORMS = {"highs": Form.TIGHT, "scip": Form.TIGHT, "network": Form.PATHS, "highs-plain": Form.PLAIN}


def solve(args: Namespace) -> Answer:
    """Hands the problem to the peer that was asked for."""
    if args.peer == "split":
        return split.solve(Region(args.path, args.detour), args, args.time_limit)
    if args.format:
        model = public.build(args.path, args.format)
    else:
        model = Whole(Region(args.path, args.detour), args, FORMS[args.peer]).model
    return (solve_with_scip if args.peer == "scip" else solve_with_highs)(model, args.time_limit)


def main() -> None:
    """The command."""
    parser = ArgumentParser(prog="python3 -m benches.peers", description=__doc__)
    parser.add_argument("peer", choices=["split", *FORMS])
    parser.add_argument("path", type=Path, help="a region folder, or with --format a public instance")
    parser.add_argument("--format", choices=public.FORMATS)
    parser.add_argument("--time-limit", type=float, default=60, help="a peer that overruns it ends by SIGALRM")
    add_scenario_flags(parser)
    answer = solve(parser.parse_args())
    objective, bound = (value if math.isfinite(value) else None for value in (answer.objective, answer.bound))
    stats = {"nodes": answer.nodes, "seconds": answer.seconds}
    print(json.dumps({"status": answer.status, "objective": objective, "bound": bound, "stats": stats}))


if __name__ == "__main__":
    main()
