"""Checks an installed wheel: the module and the command prove the same plan, and the types came along."""

import json
import subprocess
import sysconfig
from pathlib import Path

import wasteloc

package = Path(wasteloc.__file__).parent
assert package.is_relative_to(sysconfig.get_path("platlib")), f"{package} is not an installed copy"
assert (package / "py.typed").exists() and (package / "_native.pyi").exists()

plan = wasteloc.solve()
printed = json.loads(subprocess.check_output([Path(sysconfig.get_path("scripts"), "wasteloc"), "solve", "--json"]))
assert (plan.status, plan.objective) == ("optimal", printed["objective"])
assert wasteloc.locate([[0, 4], [3, 0], [1, 5]], count=1).objective == 4
print(repr(plan))
