"""Where one kind of facility may be built, and at what price: a region's columns laid over a scenario's flags."""

import math
from argparse import Namespace
from typing import Any

from .region import Region
from .scenario import CENTRE, INCINERATOR, STATION, Size, Years


class Terms:
    """The terms of one kind of facility, site by site."""

    def __init__(self, region: Region, scenario: Namespace, kind: str) -> None:
        self.kind, self._scenario = kind, scenario
        existing = {site for site, row in enumerate(region.rows) if row.get(f"existing_{kind}") == "yes"}
        named = [*self._setting("open_{}"), scenario.incinerator if kind == INCINERATOR else None]
        opened = {region.names.index(name) for name in named if name}
        closed = {region.names.index(name) for name in self._setting("close_{}")}
        usual = "yes" if kind in scenario.may_close else "no"
        staying = {site for site in existing - closed if (region.rows[site].get("may_close") or usual) == "no"}
        self.forced = staying | opened | set(region.links.values() if kind == STATION else ())
        self.most: int | None = self._setting("max_{}s")
        if kind == CENTRE:
            self.most = self.most or len(existing)
        if kind == INCINERATOR:
            self.most = self.most or max(len(existing | opened), 1)
            exposed = region.exposed(scenario.exposure_radius)
            closed |= {site for site, residents in enumerate(exposed) if residents > scenario.max_exposed} - existing
        self.penalty: float = scenario.station_penalty if kind == STATION else 0
        self.budget: float = self._setting("{}_budget")
        # 1 if the facilities' own costs are in the objective, and otherwise 0.
        self.weight = float(scenario.minimise == "cost")
        self._years = Years(scenario)
        gates = [self._own(row, "fee") + self._own(row, "co2") / 1000 * scenario.carbon_price for row in region.rows]
        self.fees = [self.weight * self._years.mean * gate for gate in gates]
        # A site that may not host has no sizes.
        self.sizes = [[] if site in closed else self._yearly_sizes(row) for site, row in enumerate(region.rows)]
        self.hosts = [site for site, sizes in enumerate(self.sizes) if sizes]

    def largest(self, site: int) -> float:
        """The most tonnes that the site could take."""
        return max((size.capacity for size in self.sizes[site]), default=0)

    def _yearly_sizes(self, row: dict[str, str]) -> list[Size]:
        """Capacities in the tonnes of the sites file, and capital and running costs as a level yearly amount."""
        years, running = self._years, self._own(row, "running_cost")
        room = float(row.get(f"{self.kind}_room") or math.inf) / years.total
        return [Size(min(size / years.peak, room), cost * years.capital + running) for size, cost in self._sizes(row)]

    def _sizes(self, row: dict[str, str]) -> list[Size]:
        capacity, cost = self._own(row, "capacity"), self._own(row, "cost")
        if row.get(f"existing_{self.kind}") == "yes":
            return [Size(capacity, 0)]
        if row.get(f"can_host_{self.kind}") == "no":
            return []
        if not (offered := self._setting("{}_size")):
            return [Size(capacity, cost)]
        room = float(row.get(f"{self.kind}_capacity") or math.inf)
        return [Size(size.capacity, size.cost + cost) for size in offered if size.capacity <= room]

    def _own(self, row: dict[str, str], figure: str) -> float:
        """The site's figure, even if it is 0, or else the scenario's."""
        return float(row.get(f"{self.kind}_{figure}") or self._setting("{}_" + figure))

    def _setting(self, pattern: str) -> Any:  # noqa: ANN401
        return getattr(self._scenario, pattern.format(self.kind))
