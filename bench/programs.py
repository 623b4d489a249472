"""Builds and runs the programs under measurement: binlab, its Go benchmarks and the peers."""

import os
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from pathlib import Path
from statistics import fmean
from typing import TypeVar

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

# A contestant that has run this long has averaged out the noise, and sits out further rounds.
ENOUGH_SECONDS = 15

Key = TypeVar("Key", bound=Hashable)
Metrics = dict[str, float]


class Failure(Exception):
    """A program could not be built or run."""


def run(*command: str | Path, stdin: str = "", cwd: Path = ROOT, **variables: str) -> str:
    # These force OpenBLAS to a processor type, which can crash NumPy or slow it down.
    env = {k: v for k, v in os.environ.items() if k not in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE")}
    try:
        done = subprocess.run(
            command, input=stdin, cwd=cwd, env=env | variables, capture_output=True, text=True
        )
    except OSError as error:
        raise Failure(f"cannot run {command[0]}: {error.strerror}") from error
    if done.returncode:
        raise Failure(f"{' '.join(map(str, command))} failed:\n{(done.stdout + done.stderr)[-2000:]}")
    return done.stdout


def in_turns(contestants: Mapping[Key, Callable[[], float]], rounds: int) -> dict[Key, float]:
    """Runs the contestants in turns, so that they meet the same noise, and returns the mean time of each.

    Least times would favour the shorter runs, which can fit into a moment when the processor is fast.
    """
    times: dict[Key, list[float]] = {key: [] for key in contestants}
    for _ in range(rounds):
        for key, measure in contestants.items():
            if sum(times[key]) < ENOUGH_SECONDS:
                times[key].append(measure())
    return {key: fmean(times[key]) for key in contestants}


class Programs:
    """The programs, each built in the directory work when it is first needed."""

    def __init__(self, work: Path) -> None:
        work.mkdir(parents=True, exist_ok=True)
        self.work = work.resolve()
        self.compiled: dict[str, Path] = {}

    @cached_property
    def binlab(self) -> Path:
        run("go", "build", "-o", self.work / "binlab", "./cmd/binlab")
        return self.work / "binlab"

    def cell(self, call: str, cores: int = 1, repeats: int = 1) -> float:
        """Returns the mean seconds of a call, timed inside a script that binlab interprets."""
        script = f"""
            Seed(1)
            started := time.Now()
            for range {repeats} {{ _ = {call} }}
            fmt.Println(time.Since(started).Seconds() / {repeats})
        """
        return float(run(self.binlab, "run", "-", stdin=script, GOMAXPROCS=str(cores)).split()[0])

    def go_benchmarks(self, package: str, pattern: str, benchtime: str, count: int = 1) -> dict[str, Metrics]:
        """Returns the metrics of the fastest run of each matching Go benchmark, named without "Benchmark"."""
        if package not in self.compiled:
            binary = self.work / (package.replace("/", "-") + ".test")
            run("go", "test", "-c", "-o", binary, "./" + package)
            self.compiled[package] = binary
        flags = {
            "run": "^$",
            "bench": pattern,
            "benchtime": benchtime,
            "count": count,
            "benchmem": 1,
            "cpu": 1,
        }
        output = run(
            self.compiled[package], *(f"-test.{k}={v}" for k, v in flags.items()), cwd=ROOT / package
        )
        runs = defaultdict(list)
        for name, rest in re.findall(r"^Benchmark(\S+)\s+\d+\s+(.+)$", output, re.MULTILINE):
            fields = rest.split()
            runs[name].append(dict(zip(fields[1::2], map(float, fields[::2]), strict=True)))
        if not runs:
            raise Failure(f"no benchmark in {package} matches {pattern}")
        return {name: min(runs[name], key=lambda metrics: metrics.get("ns/op", 0)) for name in runs}

    def go_benchmark(self, package: str, name: str, benchtime: str, count: int = 1) -> Metrics:
        pattern = "/".join(f"^{re.escape(part)}$" for part in f"Benchmark{name}".split("/"))
        return self.go_benchmarks(package, pattern, benchtime, count)[name]

    def numpy(self, work: str, size: float) -> float:
        return float(run(sys.executable, HERE / "numpy_peer.py", work, str(size)))

    @cached_property
    def loop_binary(self) -> Path:
        run(os.environ.get("CXX", "c++"), "-std=c++17", "-O3", "-o", self.work / "loop", HERE / "loop.cpp")
        return self.work / "loop"

    def loop(self, rule: str, n: float, m: float) -> float:
        return float(run(self.loop_binary, rule, str(n), str(m)).split()[0])

    @cached_property
    def ppsim_cython_python(self) -> Path:
        """The Python of an environment apart, since two releases of ppsim cannot share one."""
        home = self.work / "ppsim-cython"
        python, stamp = home / "bin" / "python", home / "ready"
        if not stamp.exists():
            print("Building ppsim 0.1.6, once ...", file=sys.stderr)
            install = ("-m", "pip", "install", "--quiet")
            run(sys.executable, "-m", "venv", home)
            run(python, *install, "--only-binary", ":all:", "-r", HERE / "ppsim-cython.txt")
            run(python, *install, "--no-deps", "--no-build-isolation", "ppsim==0.1.6")
            stamp.touch()
        return python

    def ppsim_cython(self, n: float) -> float:
        return float(run(self.ppsim_cython_python, HERE / "ppsim_peer.py", str(n)))

    def ppsim_rust(self, n: float) -> float:
        return float(run(sys.executable, HERE / "ppsim_peer.py", str(n)))
