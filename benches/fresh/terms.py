"""The terms of a real study, laid over a region that has been drawn: today's network, trucks, carbon and years."""

import math

from ..peers.scenario import CENTRE, INCINERATOR, TRUCKS
from . import geography
from .draft import Draft


def todays_network(draft: Draft) -> None:
    """Closures, running costs, budgets, split towns and residents' access."""
    dice = draft.dice
    draft.flag("split", odds=0.4)
    draft.flag("minimise", "transport", odds=0.25)
    for kind in draft.kinds:
        running = math.ceil(draft.price(kind) / 2)
        draft.flag("may-close", kind, odds=0.5)
        draft.flag(f"{kind}-running-cost", running, odds=0.7)
        for row in draft.some(0.5, 0.7):
            row[f"{kind}_running_cost"] = round(running * dice.uniform(0.4, 1.6))
        draft.flag(f"{kind}-budget", round(running * draft.wanted[kind] * dice.uniform(1.5, 6)), odds=0.4)
    for row in draft.some(0.3, 0.3):
        row["may_close"] = dice.choice(["yes", "no"])
    for row in draft.some(0.25, 0.5):
        row["incinerator_fee"] = -round(dice.uniform(0, 5), 2)
    if CENTRE in draft.kinds:
        for row in dice.sample(draft.rows, dice.choice([0, 2, draft.wanted[CENTRE]])):
            row["existing_centre"] = "yes"
        if draft.chance(0.6):
            draft.flag("access-distance", round(draft.width * dice.uniform(0.05, 0.25)))
            draft.flag("access-penalty", dice.choice([0.05, 0.3, 2]))


def trucks_and_years(draft: Draft) -> None:
    """Hauls by the trip, minutes, carbon, growth and the room in landfills."""
    dice = draft.dice
    for truck, payload in zip(TRUCKS, (8, 22), strict=True):
        speed = dice.randint(35, 65)
        draft.flag(f"{truck}-payload", round(payload * dice.uniform(0.6, 1.3)), odds=0.7)
        draft.flag(f"{truck}-co2", dice.choice([0.9, 1.3]))
        if draft.chance(0.3):
            speed = 60
            draft.matrices[f"{truck}_minutes"] = geography.roads(dice, draft.points, complete=False)
        else:
            draft.flag(f"{truck}-speed", speed)
        if f"--{truck}-cost" not in draft.flags:
            draft.flag(f"{truck}-km-cost", dice.choice([0.2, 0.4]), odds=0.5)
            draft.flag(f"{truck}-hour-cost", dice.randint(10, 30), odds=0.5)
        draft.flag(f"{truck}-turnaround", dice.randint(5, 30), odds=0.6)
        if f"--{truck}-limit" in draft.flags:
            draft.flag(f"{truck}-minutes", round(60 * draft.width / speed * dice.uniform(0.4, 1.5)), odds=0.4)
    if CENTRE in draft.kinds:
        draft.flag("recycling-minutes", round(draft.width * dice.uniform(0.6, 2)), odds=0.3)
    draft.flag("carbon-price", dice.randint(40, 120), odds=0.6)
    for kind in draft.kinds:
        draft.flag(f"{kind}-co2", dice.choice([2, 30]), odds=0.3)
        for row in draft.some(0.3, 0.5):
            row[f"{kind}_co2"] = dice.randint(-30 if kind == INCINERATOR else 0, 30)
    draft.flag("waste-factor", dice.choice([0.8, 1.1]), odds=0.3)
    if draft.chance(0.6):
        draft.flag("years", years := dice.randint(2, 25))
        draft.flag("growth", dice.choice([-0.02, -0.005, 0.004]), odds=0.7)
        draft.flag("discount", dice.choice([0.035, 0.06]), odds=0.7)
        draft.flag("one-off-capital", odds=0.3)
        for row in draft.some(0.3, 0.4):
            row["incinerator_room"] = round(draft.capacity(INCINERATOR) * years * dice.uniform(0.4, 1.2))
