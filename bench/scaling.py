"""The scaling figure: time against n, for m = n."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure
from one_choice import bin_cardinalities
from programs import Programs, in_turns
from two_sample import RULES, two_sample

# From Okabe and Ito's palette, which colour-blind readers can tell apart.
STYLES = (("#0072B2", "o"), ("#D55E00", "s"), ("#009E73", "^"), ("#CC79A7", "D"), ("#E69F00", "v"))
TICKS = {1e-6: "1 µs", 1e-3: "1 ms", 1: "1 s", 60: "1 min"}

Curve = dict[float, float]


def curve(seconds: Callable[[float], float], exponents: Iterable[int], rounds: int = 2) -> Curve:
    return in_turns({10.0**e: partial(seconds, 10.0**e) for e in exponents}, rounds)


def measure(programs: Programs) -> dict[str, dict[str, Curve]]:
    def blocks(n: float) -> float:
        return programs.cell(f"TwoSample({n:.0f}, {n:.0f}, {RULES['two-choice']}, Using(Blocks))")

    return {
        "One-Choice": {
            "binlab": curve(lambda n: bin_cardinalities(programs, n, n), range(3, 19, 3)),
            "NumPy bincount": curve(partial(programs.numpy, "bincount"), range(3, 9), rounds=1),
        },
        "Two-Choice": {
            "binlab": curve(lambda n: two_sample(programs, "two-choice", n, n), range(3, 19)),
            "C++ loop": curve(lambda n: programs.loop("two-choice", n, n), range(3, 9), rounds=1),
            "binlab, forced to Blocks": curve(blocks, range(3, 13), rounds=1),
            "ppsim 0.1.6 (Cython)": curve(programs.ppsim_cython, (3, 5, 7, 9, 11), rounds=1),
            "ppsim 1.0.2 (Rust)": curve(programs.ppsim_rust, (3, 5, 7), rounds=1),
        },
    }


def draw(panels: dict[str, dict[str, Curve]], path: Path) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    for axes, (title, curves) in zip(figure.subplots(1, 2, sharey=True), panels.items(), strict=True):
        for (label, points), (colour, marker) in zip(curves.items(), STYLES, strict=False):
            axes.loglog(list(points), list(points.values()), color=colour, marker=marker, ms=4, label=label)
        axes.set(title=title, xlabel="bins n = balls m", xticks=[10.0**e for e in range(3, 19, 3)])
        axes.set_yticks(list(TICKS), TICKS.values())
        axes.minorticks_off()
        axes.grid(color="#e0e0e0")
        axes.spines[["top", "right"]].set_visible(False)
        axes.legend(frameon=False, fontsize=9, loc="lower right" if len(curves) > 2 else "upper right")
    figure.axes[0].set_ylabel("time for one run")
    path.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.hashsalt": "binlab"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
