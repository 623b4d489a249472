"""NumPy's side of the benchmarks.

Prints the seconds that one result or one draw takes. Usage: python bench/numpy_peer.py WORK SIZE
"""

import sys
import time
from collections.abc import Callable

import numpy as np

# As in sampling/variate/bench_test.go.
PARAMETER_SETS = 1 << 16
PASSES = 20


def best_seconds(work: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < PASSES and sum(times) < 1:
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def seconds(work: str, size: int) -> float:
    rng = np.random.default_rng(1)
    totals = rng.integers(size // 2, size, PARAMETER_SETS)
    shares = rng.uniform(0.05, 0.95, (2, PARAMETER_SETS))
    marked, draws = (totals * shares).astype(np.int64)
    unmarked = totals - marked
    match work:
        case "bincount":
            return best_seconds(lambda: np.bincount(np.bincount(rng.integers(0, size, size), minlength=size)))
        case "multinomial":
            uniform = np.full(size, 1 / size)
            return best_seconds(lambda: np.bincount(rng.multinomial(size, uniform)))
        case "Binomial":
            return best_seconds(lambda: rng.binomial(totals, shares[0])) / PARAMETER_SETS
        case "Hypergeometric":
            return best_seconds(lambda: rng.hypergeometric(marked, unmarked, draws)) / PARAMETER_SETS
    sys.exit(f"unknown work {work}")


if __name__ == "__main__":
    print(seconds(sys.argv[1], int(float(sys.argv[2]))))
