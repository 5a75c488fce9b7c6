"""Sites a region's waste transfer stations, recycling centres and incinerators, and proves the plan optimal.

>>> import wasteloc
>>> wasteloc.solve(max_stations=12).status
'optimal'
>>> wasteloc.locate([[0, 4], [3, 0], [1, 5]], count=1).open_sites
[0]
"""

from ._errors import Error, InputError, InputWarning, Interrupted, OutputError, UsageError
from ._locate import Location
from ._native import VERSION as __version__
from ._native import Candidate, Gains, Node
from ._results import Check, Map, Plan, Ranking, Result, Sweep
from ._signatures import check, locate, rank, solve, sweep

__all__ = [
    "Candidate",
    "Check",
    "Error",
    "Gains",
    "InputError",
    "InputWarning",
    "Interrupted",
    "Location",
    "Map",
    "Node",
    "OutputError",
    "Plan",
    "Ranking",
    "Result",
    "Sweep",
    "UsageError",
    "__version__",
    "check",
    "locate",
    "rank",
    "solve",
    "sweep",
]
