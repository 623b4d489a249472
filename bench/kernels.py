"""Start-up time, time for a trivial cell and idle memory of binlab beside ipykernel.

Both are driven by jupyter_client, in turns. Usage: python bench/kernels.py [BINLAB]

If a client connects before the kernel listens, libzmq tries again only after 0.1 to 0.2 s. So start-up
is measured twice: with a client that retries every millisecond, and with the stock one.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil
import zmq
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

TIMEOUT = 120
CELL = "1 + 1"
KERNELS = ("binlab", "python3")
STOCK_RETRY_MS = 100


@dataclass(frozen=True)
class Figure:
    """The median of one cost for both kernels. The ratio should be at most the target."""

    name: str
    unit: str
    binlab: float
    ipykernel: float
    target: float

    @property
    def ratio(self) -> float:
        return self.binlab / self.ipykernel


@dataclass(frozen=True)
class Costs:
    start_up: float  # from launch to the reply to the first cell
    cell: float  # from request to both reply and idle
    memory: float  # resident, after the first cell


def run_cell(client: BlockingKernelClient) -> None:
    request = client.execute(CELL)
    result = None
    while True:
        message = client.get_iopub_msg(timeout=TIMEOUT)
        if message["parent_header"].get("msg_id") != request:
            continue
        if message["msg_type"] == "execute_result":
            result = message["content"]["data"]["text/plain"]
        if message["content"].get("execution_state") == "idle":
            break
    client.get_shell_msg(timeout=TIMEOUT)
    if result != "2":
        raise RuntimeError(f"{CELL} gave {result}")


def costs_of(name: str, specs: KernelSpecManager, cells: int, scratch: str, retry_ms: int) -> Costs:
    manager = KernelManager(kernel_name=name, kernel_spec_manager=specs)
    started = time.perf_counter()
    manager.start_kernel(env={**os.environ, "IPYTHONDIR": scratch}, stderr=subprocess.DEVNULL)
    client = manager.blocking_client()
    client.context.setsockopt(zmq.RECONNECT_IVL, retry_ms)
    try:
        client.start_channels(hb=False)
        # Not wait_for_ready, which ends with a fixed pause of 0.2 s.
        if client.execute(CELL, reply=True, timeout=TIMEOUT)["content"]["status"] != "ok":
            raise RuntimeError(f"{name} failed on {CELL}")
        start_up = time.perf_counter() - started
        client.wait_for_ready(TIMEOUT)
        memory = psutil.Process(getattr(manager.provisioner, "pid")).memory_info().rss  # noqa: B009
        times = []
        for _ in range(cells):
            started = time.perf_counter()
            run_cell(client)
            times.append(time.perf_counter() - started)
        return Costs(1e3 * start_up, 1e3 * statistics.median(times), memory / 1e6)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def measure(binlab: Path, rounds: int = 9, cells: int = 50) -> list[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        subprocess.run([binlab, "install", "--prefix", scratch], check=True, capture_output=True)
        # Finding no python3 here, the manager runs ipykernel with this Python.
        specs = KernelSpecManager(kernel_dirs=[str(Path(scratch, "share", "jupyter", "kernels"))])
        runs = [
            {
                (name, retry): costs_of(name, specs, cells, scratch, retry)
                for retry in (1, STOCK_RETRY_MS)
                for name in KERNELS
            }
            for _ in range(rounds)
        ]

    def figure(name: str, unit: str, field: str, target: float, retry: int = STOCK_RETRY_MS) -> Figure:
        ours, theirs = (statistics.median(getattr(run[k, retry], field) for run in runs) for k in KERNELS)
        return Figure(name, unit, ours, theirs, target)

    return [
        figure("Kernel start-up, client retrying each ms", "ms", "start_up", 0.2, retry=1),
        figure("Kernel start-up, stock client", "ms", "start_up", 0.2),
        figure("Trivial cell", "ms", "cell", 0.5),
        figure("Idle memory", "MB", "memory", 1),
    ]


def main() -> None:
    binlab = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent.parent / "bin" / "binlab"
    for figure in measure(binlab.resolve()):
        verdict = "met" if figure.ratio <= figure.target else "MISSED"
        print(
            f"{figure.name:40} binlab {figure.binlab:7.2f} {figure.unit}"
            f"  ipykernel {figure.ipykernel:7.2f} {figure.unit}"
            f"  ratio {figure.ratio:.2f} (at most {figure.target}: {verdict})"
        )


if __name__ == "__main__":
    main()
