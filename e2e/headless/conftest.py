import subprocess
import time

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

KERNELSPEC = {"name": "binlab", "display_name": "Go (binlab)", "language": "go"}


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(binlab):
    """Calls `binlab run` with no Python or Go on PATH, and checks its exit status."""

    def call(*arguments, status=0, stdin=""):
        done = subprocess.run(
            [binlab, "run", *arguments], input=stdin, capture_output=True, text=True, env={"PATH": ""}
        )
        assert done.returncode == status, done.stderr
        return done

    return call


@pytest.fixture
def start(binlab):
    """Starts `binlab run`, and returns its process once ready() holds."""
    processes = []

    def call(*arguments, ready):
        process = subprocess.Popen(
            [binlab, "run", *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
        )
        processes.append(process)
        while not ready():
            assert process.poll() is None, process.communicate()
            time.sleep(0.005)
        return process

    yield call
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def write_notebook():
    """Writes cells, each a cell, a source, or a source and a tag."""

    def as_cell(cell):
        if isinstance(cell, tuple):
            return new_code_cell(cell[0], metadata={"tags": [cell[1]]})
        return new_code_cell(cell) if isinstance(cell, str) else cell

    def call(path, *cells):
        notebook = new_notebook(cells=[as_cell(cell) for cell in cells], metadata={"kernelspec": KERNELSPEC})
        nbformat.write(notebook, path)
        return notebook

    return call
