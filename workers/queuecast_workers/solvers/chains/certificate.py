"""A proof of how close an iterate is to the stationary distribution.

A small residual proves nothing in a nearly decomposable chain. So the imbalance of each state is
carried along a spanning tree of the heaviest flows, which shows the iterate to be the exact answer
for rates that differ by some share on each edge of the tree. By the Markov chain tree theorem, no
probability is then off by more than twice the sum of those shares (as in O'Cinneide, 1993).
"""

import math

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from queuecast_workers.solvers.chains.rates import Sparse, sources_of
from queuecast_workers.solvers.double_double import add
from queuecast_workers.solvers.kernel import Floats, Integers, kernel

NEGLIGIBLE = 1e-200
"""States with less of the total flow than this are not covered."""


def error_bound(jumps: Sparse, visits: Floats) -> float:
    """The largest relative error in `visits`, as the stationary distribution of `jumps`."""
    sources, targets = sources_of(jumps), jumps.indices.astype(np.int64)
    flows = visits[sources] * jumps.data
    heaviest = sparse.csr_array((flows, jumps.indices, jumps.indptr), shape=jumps.shape)
    heaviest = heaviest.maximum(heaviest.T)
    lengths = sparse.triu(heaviest, format="csr")
    lengths.data = 1 - np.log(lengths.data)
    tree = csgraph.minimum_spanning_tree(lengths, overwrite=True)
    order, parents = csgraph.breadth_first_order(tree, int(visits.argmax()), directed=False)
    if np.sum(visits[parents < 0] > NEGLIGIBLE) > 1:
        return math.inf
    children = order[1:].astype(np.int64)
    carriers = np.asarray(heaviest[children, parents[children]], np.float64)
    shares = _shares(
        sources, targets, flows, children, parents.astype(np.int64), carriers, visits.copy()
    )
    rounding = len(visits) * 2.0**-52
    return math.expm1(2 * (shares / (1 - shares) + rounding)) if shares < 0.5 else math.inf


@kernel()
def _shares(
    sources: Integers,
    targets: Integers,
    flows: Floats,
    children: Integers,
    parents: Integers,
    carriers: Floats,
    beneath: Floats,
) -> float:
    """Sums have 32 digits, so that the flows inside a subtree cancel and a weak exit shows."""
    high, low = np.zeros(len(parents)), np.zeros(len(parents))
    for move in range(len(flows)):
        source, target = sources[move], targets[move]
        high[source], low[source] = add(high[source], low[source], -flows[move], 0.0)
        high[target], low[target] = add(high[target], low[target], flows[move], 0.0)
    shares = 0.0
    for position in range(len(children) - 1, -1, -1):
        child = children[position]
        parent = parents[child]
        if beneath[child] > NEGLIGIBLE:
            shares += (abs(high[child]) + 1e-30 * beneath[child]) / carriers[position]
        high[parent], low[parent] = add(high[parent], low[parent], high[child], low[child])
        beneath[parent] += beneath[child]
    return shares
