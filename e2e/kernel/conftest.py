import pytest
from kernel_driver import Kernel


@pytest.fixture
def start_kernel(jupyter_data, tmp_path, monkeypatch):
    """Starts kernels in the test's own directory, and stops them afterwards."""
    monkeypatch.chdir(tmp_path)
    started = []

    def start(**options):
        started.append(Kernel(tmp_path, **options))
        return started[-1]

    yield start
    for kernel in started:
        kernel.close()


@pytest.fixture
def kernel(start_kernel):
    return start_kernel()


@pytest.fixture
def client(kernel):
    return kernel.connect()
