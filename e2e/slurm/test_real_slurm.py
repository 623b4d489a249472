import re

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

TRIALS = 12

# Task 1 stalls between the two experiments, where the test kills it.
CELLS = [
    'n := 10\nlabel := "none"',
    "Seed(7)\nfmt.Println(label)",
    f"Trials(TwoChoice(), n, n, {TRIALS})",
    """if os.Getenv("SLURM_ARRAY_TASK_ID") == "1" {
        os.WriteFile("stalled", nil, 0o666)
        time.Sleep(time.Hour)
    }""",
    f'Trials(Rule("mine", func(a, b int) bool {{ return a > b+1 }}), n, n, {TRIALS})',
]


def stored_trials(store):
    return sum(log.read_text().count('"trial":') for log in store.glob("trials-*.log"))


def test_a_killed_task_still_gives_the_single_run_result(binlab, cluster, tmp_path):
    folder = tmp_path / """it's 100%j "odd" $HOME #1"""
    folder.mkdir()
    notebook = new_notebook(cells=[new_code_cell(source) for source in CELLS])
    notebook.cells[0].metadata.tags = ["parameters"]
    nbformat.write(notebook, folder / "my sweep.ipynb")
    arguments = ["my sweep.ipynb", "-p", "n=1e6", "-p", "label=a'b $(c) `d`"]
    store = folder / "my sweep.store"

    submitted = cluster.run(binlab, "submit", *arguments, "--tasks", "3", "--", "--time=5", cwd=folder)
    assert submitted.returncode == 0, submitted.stderr
    array, final = re.findall(r"job (\d+)", submitted.stdout)
    cluster.wait_until("task 1 to stall", (folder / "stalled").exists)
    cluster.wait_until("the other tasks", lambda: set(cluster.jobs()) == {f"{array}_1", final})
    assert stored_trials(store) == 2 * TRIALS - TRIALS // 3
    assert not (folder / "my sweep.out.ipynb").exists()

    cluster.run("scancel", "--batch", "--signal=KILL", f"{array}_1", check=True)
    cluster.wait_until("the final job", lambda: not cluster.jobs())

    single = cluster.run(binlab, "run", *arguments, "-o", "single.ipynb", cwd=folder, check=True)
    assert "a'b $(c) `d`" in single.stdout
    assert (folder / "my sweep.out.ipynb").read_text() == (folder / "single.ipynb").read_text()
    assert stored_trials(store) == 2 * TRIALS
    logs = {log.name for log in (store / "logs").iterdir()}
    assert logs == {f"final-{final}.log", *(f"shard-{array}_{task}.log" for task in range(3))}


def test_a_refusal_by_slurm_is_passed_on(binlab, cluster, tmp_path):
    (tmp_path / "a.bl").write_text("1\n")
    refused = cluster.run(binlab, "submit", "a.bl", "--tasks", "2", "--", "--partition=none", cwd=tmp_path)
    assert refused.returncode == 1
    assert "invalid partition" in refused.stderr
    assert "the shards were not submitted" in refused.stderr
    assert not cluster.jobs()
