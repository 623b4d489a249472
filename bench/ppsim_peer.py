"""Two-Choice as a population protocol on ppsim's multibatch simulator.

Prints the seconds that one run with n = m takes. Usage: python bench/ppsim_peer.py N
"""

import math
import sys
import time

from ppsim import Simulation

# No bin gets further at m = n in any feasible run. More states would only slow ppsim down.
TOP_LOAD = 5


def two_choice(first: int, second: int) -> tuple[int, int]:
    if first > second:
        return first, min(second + 1, TOP_LOAD)
    return min(first + 1, TOP_LOAD), second


def main() -> None:
    n = int(float(sys.argv[1]))
    simulation = Simulation(
        {0: n}, two_choice, simulator_method="MultiBatch", transition_order="asymmetric", seed=1
    )
    started = time.perf_counter()
    simulation.run(1, timer=False)  # One unit of time is n interactions.
    seconds = time.perf_counter() - started
    counts = {load: int(bins) for load, bins in simulation.config_dict.items()}
    balls = sum(load * bins for load, bins in counts.items())
    if balls != n or abs(counts[0] / n - (1 - math.tanh(1))) > 5 / math.sqrt(n):
        sys.exit(f"ppsim did not run Two-Choice with {n} balls: {counts}")
    print(seconds)


if __name__ == "__main__":
    main()
