"""CPU time and memory of large Petri nets and fault trees, at two sizes each.

python -m benchmarks.dependability
"""

import resource
import time

from queuecast_workers.analyses.dependability import warm_up_chains, warm_up_structures
from tests.dependability.models import hub_tree, ring_net, solve

DEMANDS = [0.1 + 0.03 * number for number in range(10)]
MODELS = {
    "fault tree, 500 components, 10 shared": hub_tree(500, hubs=10),
    "net, 10 stations and 10 jobs": ring_net(DEMANDS, jobs=10),
    "fault tree, 500 components, 40 shared": hub_tree(500, hubs=40),
    "net, 10 stations and 14 jobs": ring_net(DEMANDS, jobs=14),
}

if __name__ == "__main__":
    warm_up_chains()
    warm_up_structures()
    for name, spec in MODELS.items():
        started = time.thread_time()
        result = solve(spec)
        seconds = time.thread_time() - started
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        size = result.get("tangible_markings")
        proof = f"; {size:,} markings, error under {result['error_bound']:.0e}" if size else ""
        print(f"{name}: {seconds:.2f} s, process peak so far {peak:.0f} MiB{proof}")
