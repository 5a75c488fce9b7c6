"""Districts: the clusters of an average-linkage tree over the distances."""

import numpy as np
from scipy.cluster.hierarchy import linkage

from .milp import Floats


def districts(km: Floats, sites: list[int]) -> list[list[int]]:
    """Each cluster of two or more of `sites`, from the closest pair up to all of them."""
    if len(sites) < 2:
        return []
    apart = (km + km.T)[np.ix_(sites, sites)][np.triu_indices(len(sites), 1)]
    # Sites without a road between them are joined last.
    apart = np.nan_to_num(apart, posinf=2 * apart[np.isfinite(apart)].max(initial=1))
    clusters = [[site] for site in sites]
    for left, right, *_ in linkage(apart, "average"):
        clusters.append(clusters[int(left)] + clusters[int(right)])
    return clusters[len(sites) :]
