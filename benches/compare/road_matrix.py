"""A generated country with road distances that are not of negative type, as those of real roads are not.

Neighbouring sites are joined by roads that wind by different amounts, and distances are shortest paths. It runs as a
process of its own, so that the matrix does not swell the peak memory of the runs that follow.
"""

import csv
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import shortest_path
from scipy.spatial import Delaunay

from . import country

# A road between neighbours is this many times as long as the straight line.
LEAST_DETOUR, MOST_DETOUR = 1.1, 2.2


def distances(lat: NDArray[np.float64], lon: NDArray[np.float64], seed: int = 1) -> NDArray[np.float64]:
    """The km between each two of these places."""
    points = country.KM_PER_DEGREE * np.c_[lon * np.cos(np.radians(lat)), lat]
    sides = Delaunay(points, qhull_options="QJ").simplices[:, [[0, 1], [1, 2], [0, 2]]].reshape(-1, 2)
    start, end = np.unique(np.sort(sides), axis=0).T
    detours = np.random.default_rng(seed).uniform(LEAST_DETOUR, MOST_DETOUR, len(start))
    km = detours * np.linalg.norm(points[start] - points[end], axis=1)
    return np.asarray(shortest_path(coo_array((km, (start, end)), shape=(len(lat),) * 2).tocsr(), directed=False))


def write(folder: Path, count: int) -> None:
    """Writes a region of `count` sites. `collection_km.csv` appears last, and whole."""
    country.write(folder, count)
    with (folder / "sites.csv").open() as file:
        rows = list(csv.DictReader(file))
    names, draft = [row["name"] for row in rows], folder / "draft"
    lat, lon = (np.array([float(row[column]) for row in rows]) for column in ("lat", "lon"))
    km = distances(lat, lon)
    with draft.open("w") as file:
        print("name", *names, sep=",", file=file)
        for name, row in zip(names, km, strict=True):
            print(name + ",%.2f" * count % tuple(row.tolist()), file=file)
    draft.replace(folder / "collection_km.csv")


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]))
