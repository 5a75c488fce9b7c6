"""Runs wasteloc, HiGHS and SCIP on a region, one at a time and on one core, and holds their answers together."""

import json
import math
import multiprocessing
import re
import subprocess
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from pathlib import Path

from ..peers import scenario
from ..peers.milp import solve_with_highs, solve_with_scip
from ..peers.region import Region
from ..peers.whole import Form, Whole

# Seconds past its limit at which wasteloc counts as hung.
PATIENCE = 10
# At their usual 1e-6, peers let a sliver of a closed site carry tonnes, and report a plan that does not exist.
FEASIBILITY = 1e-9
# Still accepted, but without effect.
IDLE_SWITCHES = ["--dispersion-bound"]
EXITS = {"optimal": 0, "infeasible": 3, "time_limit": 4}


@dataclass(frozen=True)
class Claim:
    """The optimum lies between `bound` and `objective`. Both are infinite if there is no plan at all."""

    solver: str
    status: str
    objective: float = math.inf
    bound: float = -math.inf
    # Why a run failed.
    complaint: str = ""

    @property
    def proved(self) -> bool:
        """Whether it settles the case."""
        return self.status in ("optimal", "infeasible")

    def __str__(self) -> str:
        return f"{self.solver}: {self.status}, " + (self.complaint or f"objective {self.objective}, bound {self.bound}")


def contradiction(*claims: Claim) -> str | None:
    """How these claims fail to fit together. No plan may lie below any bound, to 0.01 or one part in 10⁹."""
    for plan in claims:
        for proof in claims:
            # To say "optimal" or "infeasible" is to claim the objective itself as a bound.
            bound = max(proof.bound, proof.objective) if proof.proved else proof.bound
            if plan.objective + max(0.01, 1e-9 * abs(plan.objective)) < bound:
                return f"{plan.solver} has a plan at {plan.objective}, but {proof.solver} a bound of {bound}"
    return None


def switches(binary: Path) -> list[list[str]]:
    """Each departure from the defaults that the binary's help lists, so a new switch needs no change here."""
    text = subprocess.run([binary, "solve", "-h"], capture_output=True, text=True, check=True).stdout
    section = text.partition("\nSwitches")[2].partition("\n\n")[0]
    found: list[list[str]] = []
    for flag, rest in re.findall(r"^ +(--[\w-]+)(.*?)(?=^ +--|\Z)", section, re.MULTILINE | re.DOTALL):
        if flag in IDLE_SWITCHES:
            continue
        if values := re.search(r"\[possible\s+values:([^]]*)]", rest):
            defaults = re.findall(r"\[default:\s+([^]]*)]", rest)
            found += [[flag, value] for value in map(str.strip, values[1].split(",")) if value not in defaults]
        elif not rest.startswith(" <"):
            found.append([flag])
    return found


def wasteloc(binary: Path, folder: Path, flags: list[str], limit: float) -> Claim:
    """A crash, a hang, a refusal or an exit status that belies the answer has the status `failed`."""
    command = [str(binary), "solve", str(folder), *flags, "--json", "--threads", "1", "--time-limit", str(limit)]
    try:
        run = subprocess.run(command, capture_output=True, text=True, timeout=limit + PATIENCE)
    except subprocess.TimeoutExpired:
        return Claim("wasteloc", "failed", complaint=f"still running {PATIENCE} s after its time limit")
    try:
        answer = json.loads(run.stdout)
    except json.JSONDecodeError:
        answer = {}
    if EXITS.get(answer.get("status")) != run.returncode:
        return Claim("wasteloc", "failed", complaint=f"exit status {run.returncode}: {run.stderr.strip()}")
    objective = math.inf if answer["objective"] is None else answer["objective"]
    return Claim("wasteloc", answer["status"], objective, -math.inf if answer["bound"] is None else answer["bound"])


def peer(name: str, folder: Path, flags: list[str], limit: float) -> Claim:
    """Runs `highs` or `scip` in a process of its own, since one that overruns is ended by a signal."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        try:
            return pool.submit(_peer, name, folder, flags, limit).result()
        except BrokenProcessPool:
            return Claim(name, "time_limit")


def _peer(name: str, folder: Path, flags: list[str], limit: float) -> Claim:
    settings = scenario.parse(flags)
    model = Whole(Region(folder, settings.detour), settings, Form.TIGHT).model
    if name == "scip":
        answer = solve_with_scip(model, limit, feastol=FEASIBILITY)
    else:
        answer = solve_with_highs(model, limit, threads=1, mip_feasibility_tolerance=FEASIBILITY)
    return Claim(name, answer.status, answer.objective, answer.bound)
