"""Exact MVA beside a textbook loop in C, LINE and Octave's queueing package, on one core.

    python -m benchmarks.mva

Needs a C compiler. LINE (`pip install 'line-solver>=3'`) and Octave are left out if they are
missing, and get the small shapes only. Every peer's throughputs must match ours.
"""

import importlib.util
import resource
import shutil
import subprocess
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean

import numpy as np

from queuecast_workers.analyses.network import warm_up
from tests.network.models import closed, column, network, queue, solve

# Stations and populations. The geometric mean is over the first six.
SHAPES = [
    (20, [9] * 5),
    (5, [1] * 20),
    (10, [6, 15, 300]),
    (10, [200] * 3),
    (20, [40] * 4),
    (10, [999] * 2),
    (12, [4] * 7),
    (30, [16] * 4),
    (50, [3, 8, 500]),
    (4, [100, 80, 50]),
    (10, [100_000, 2]),
    (10, [100_000]),
]
LARGEST_COST_FOR_INTERPRETERS = 2e6


def queuecast(demands, users, think_times):
    """The least `solve_seconds` of five runs. Like each peer, it gives the throughputs too."""
    names = [f"s{k}" for k in range(demands.shape[1])]
    classes = [
        closed(f"c{r}", count, think_times[r], **dict(zip(names, demands[r], strict=True)))
        for r, count in enumerate(users)
    ]
    times = []
    for _ in range(5):
        started = time.process_time()
        result = solve(network([queue(name) for name in names], classes), method="mva")
        times += [result["solve_seconds"], time.process_time() - started]
    return min(times), column(result["classes"], "throughput")


def run(command, text=None):
    """A program's time and throughputs as it prints them, and the CPU time that it took."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds, *throughputs = map(float, output.split())
    return seconds, throughputs, sum(after[:2]) - sum(before[:2])


def textbook(program, demands, users, think_times):
    numbers = [*demands.shape[::-1], *users, *think_times, *demands.ravel()]
    seconds, throughputs, cpu_seconds = run([program], " ".join(map(str, numbers)))
    return min(seconds, cpu_seconds / 3), throughputs  # it solves three times


def line(demands, users, think_times):
    from line_solver.api.pfqn import pfqn_mva

    pfqn_mva(demands.T, np.ones(len(users)), think_times)  # in case it compiles on first use
    started = time.process_time()
    throughputs = pfqn_mva(demands.T, np.array(users), think_times)[0]
    return time.process_time() - started, throughputs.ravel()


def octave(demands, users, think_times):
    rows = ";".join(map(str, demands.tolist()))
    script = f"""
        pkg load queueing; D = [{rows}]; Z = {think_times.tolist()}; started = cputime;
        [U, R, Q, X] = qncmmva({users}, D, ones(size(D)), ones(1, columns(D)), Z);
        printf("%.15g ", cputime - started, X(:, 1));
    """
    return run(["octave", "--quiet", "--no-history", "--eval", script])[:2]


def main(folder):
    program = folder / "textbook_mva"
    source = Path(__file__).with_name("textbook_mva.c")
    subprocess.run(["cc", "-O3", "-march=native", "-o", program, source], check=True)
    interpreted = {
        "LINE": importlib.util.find_spec("line_solver") and line,
        "Octave": shutil.which("octave") and octave,
    }
    warm_up()
    rng, speedups = np.random.default_rng(1), []
    for stations, users in SHAPES:
        model = rng.uniform(0.01, 0.1, (len(users), stations)), users, rng.uniform(1, 2, len(users))
        cost = stations * len(users) * np.prod(np.add(users, 1.0))
        seconds, throughputs = queuecast(*model)
        peers = {"C": textbook(program, *model)}
        if cost <= LARGEST_COST_FOR_INTERPRETERS:
            peers |= {name: peer(*model) for name, peer in interpreted.items() if peer}
        report = f"{stations:2} stations, {users}: {seconds / cost * 1e9:.2f} ns per unit of cost"
        for name, (their_seconds, theirs) in peers.items():
            np.testing.assert_allclose(theirs, throughputs, rtol=1e-9, err_msg=name)
            report += f"; {name} {their_seconds / cost * 1e9:.2f} ({their_seconds / seconds:.1f}x)"
        speedups.append(peers["C"][0] / seconds)
        print(report, flush=True)
    print(f"Against C: {geometric_mean(speedups[:6]):.1f}x, and at least {min(speedups):.1f}x.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
