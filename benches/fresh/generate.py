"""A seeded region: up to 60 sites with a scenario drawn from all the settings, or a study of up to 150 towns.

Every draw is valid input, so a refusal counts as a fault. Some have no plan. The odds favour what is hard: dear
stations that fill up, counts that bind, and ties.
"""

from pathlib import Path
from random import Random

from ..peers.region import Region
from . import terms
from .draft import Draft, Study

FEWEST_SITES, MOST_SITES = 15, 60
FEWEST_TOWNS, MOST_TOWNS = 30, 150
# The shares of the draws that are studies, that start from today's network, and that have trucks and years.
STUDIES, TODAY, TRUCKS = 0.4, 0.4, 0.3


def write(folder: Path, seed: str, networks: bool) -> list[str]:
    """Writes a region into `folder`, and returns its flags for `solve`."""
    shape = Random(f"{seed} shape")
    is_study, is_today, has_trucks = (networks and shape.random() < share for share in (STUDIES, TODAY, TRUCKS))
    if is_study:
        draft: Draft = Study(Random(seed), FEWEST_TOWNS, MOST_TOWNS)
    else:
        draft = Draft(Random(seed), FEWEST_SITES, MOST_SITES)
    draft.draw(networks)
    if is_today:
        terms.todays_network(draft)
    if has_trucks:
        terms.trucks_and_years(draft)
    draft.write(folder)
    if not is_study:
        draft.name_sites(Region(folder, detour=1), networks)
    return draft.flags
