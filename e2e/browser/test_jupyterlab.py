"""Real JupyterLab in Chromium. Screenshots go to $SCREENSHOTS, or else to pytest's temporary folder."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect, sync_playwright

# Only ever reached by a failing test.
TIMEOUT = 120
expect.set_options(timeout=TIMEOUT * 1000)

SETTINGS = {
    # Cells out of view stay in the page.
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
}


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    return tmp_path_factory.mktemp("notebooks")


@pytest.fixture(scope="module")
def screenshots(tmp_path_factory):
    return Path(os.environ.get("SCREENSHOTS") or tmp_path_factory.mktemp("screenshots"))


@pytest.fixture(scope="module")
def server(jupyter_data, root, tmp_path_factory):
    """The running server's address and token."""
    state = tmp_path_factory.mktemp("lab")
    for name, values in SETTINGS.items():
        path = state / "settings" / "@jupyterlab" / f"{name}.jupyterlab-settings"
        path.parent.mkdir(parents=True)
        path.write_text(json.dumps(values))
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    command += ["--LanguageServerManager.autodetect=False"]
    command += ["--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    command += [f"--LabApp.user_settings_dir={state / 'settings'}", f"--LabApp.workspaces_dir={state}"]
    env = {**os.environ, "JUPYTER_RUNTIME_DIR": str(state), "JUPYTER_TOKEN": secrets.token_hex()}
    log = state / "server.log"
    with log.open("w") as out, subprocess.Popen(command, cwd=root, env=env, stderr=out) as process:
        try:
            deadline = time.monotonic() + TIMEOUT
            while "Use Control-C" not in log.read_text():
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield json.loads((state / f"jpserver-{process.pid}.json").read_text())
        finally:
            process.terminate()


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    assert chromium, "these tests need chromium on PATH"
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=chromium, chromium_sandbox=os.geteuid() != 0, args=["--disable-quic"]
        )
        yield launched
        launched.close()


class Lab:
    """One notebook, open in JupyterLab."""

    def __init__(self, page, server, path):
        self.page, self.path = page, path
        page.set_default_timeout(TIMEOUT * 1000)
        page.goto(f"{server['url']}lab/workspaces/{path.stem}/tree/{path.name}?token={server['token']}")
        self.cells = page.locator(".jp-Notebook .jp-CodeCell")
        self.wait_until_idle()
        page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")

    def wait_until_idle(self):
        expect(self.page.locator("#jp-main-statusbar")).to_contain_text("Go (binlab) | Idle")

    def command(self, name, **arguments):
        self.page.evaluate("async c => { await jupyterapp.commands.execute(...c) }", [name, arguments])

    def type(self, cell, code):
        self.cells.nth(cell).locator(".cm-content").click()
        self.page.keyboard.press("ControlOrMeta+a")
        self.page.keyboard.insert_text(code)

    def run(self, cell, code):
        self.type(cell, code)
        self.page.keyboard.press("ControlOrMeta+Enter")
        return self.cells.nth(cell).locator(".jp-OutputArea")

    def saved_outputs(self):
        self.command("docmanager:save")
        return [cell.outputs for cell in nbformat.read(self.path, 4).cells if cell.cell_type == "code"]


@pytest.fixture
def open_lab(browser, server, root, request):
    """Opens a notebook, by default one of empty cells."""
    context = browser.new_context(viewport={"width": 1100, "height": 900})

    def open_notebook(notebook=None):
        kernelspec = {"name": "binlab", "display_name": "Go (binlab)", "language": "go"}
        empty = new_notebook(cells=[new_code_cell() for _ in range(2)], metadata={"kernelspec": kernelspec})
        path = root / f"{request.node.name.removeprefix('test_')}.ipynb"
        nbformat.write(notebook or empty, path)
        return Lab(context.new_page(), server, path)

    yield open_notebook
    context.close()


def photograph(lab, path):
    """Saves the whole notebook as one tall picture."""
    height = lab.page.locator(".jp-Notebook .jp-WindowedPanel-viewport").evaluate("e => e.scrollHeight")
    lab.page.set_viewport_size({"width": 1100, "height": height + 200})
    lab.page.locator(".jp-Notebook .jp-WindowedPanel-outer").evaluate("e => e.scrollTo(0, 0)")
    lab.page.locator(".jp-NotebookPanel").screenshot(path=path)


def test_tour(open_lab, repository, screenshots):
    tour = nbformat.read(repository / "notebooks" / "tour.ipynb", 4)
    for cell in tour.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    lab = open_lab(tour)
    lab.command("notebook:run-all-cells")
    expect(lab.cells.last.locator(".jp-InputPrompt")).to_have_text(f"[{lab.cells.count()}]:")
    lab.wait_until_idle()
    outputs = [output for cell in lab.saved_outputs() for output in cell]
    assert not [output for output in outputs if output.output_type == "error" or output.get("data") == {}]
    expect(lab.page.locator(".jp-OutputArea table").first).to_be_visible()
    expect(lab.page.locator(".jp-OutputArea progress")).to_have_count(0)
    photograph(lab, screenshots / "light.png")
    lab.command("apputils:change-theme", theme="JupyterLab Dark")
    expect(lab.page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
    expect(lab.page.locator("#jupyterlab-splash")).to_have_count(0)
    photograph(lab, screenshots / "dark.png")
    lab.command("apputils:change-theme", theme="JupyterLab Light")
    expect(lab.page.locator("body")).to_have_attribute("data-jp-theme-light", "true")


def test_untrusted_tour(open_lab, repository, screenshots):
    tour = nbformat.read(repository / "notebooks" / "tour.ipynb", 4)
    # The server trusts a notebook that equals one it has saved, as test_tour's may.
    tour.metadata.title = "From a stranger"
    lab = open_lab(tour)
    expect(lab.page.locator(".jp-OutputArea table").first).to_contain_text(re.compile(r"\d,\d{3}"))
    assert lab.page.evaluate(
        "[...jupyterapp.shell.currentWidget.model.cells].some(c => c.outputs?.length && !c.trusted)"
    )
    photograph(lab, screenshots / "untrusted.png")


def test_completion_and_help(open_lab, screenshots):
    lab = open_lab()
    lab.type(0, "Two")
    lab.page.keyboard.press("Tab")
    choice = lab.page.locator(".jp-Completer-item", has_text="TwoSample")
    expect(choice).to_be_visible()
    lab.page.screenshot(path=screenshots / "completion.png")
    choice.click()
    expect(lab.cells.first.locator(".cm-content")).to_have_text("TwoSample")
    lab.page.keyboard.press("Shift+Tab")
    expect(lab.page.locator(".jp-Tooltip")).to_contain_text(re.compile(r"func TwoSample\(.*Example:", re.S))
    lab.page.screenshot(path=screenshots / "help.png")


def test_progress_interrupt_and_restart(open_lab, screenshots):
    lab = open_lab()
    output = lab.run(0, 'kept := 42; fmt.Println("before")\nRun(TwoChoice(), 1e4, 1e12, Using(Stepwise))')
    expect(output).to_contain_text(re.compile(r"\d+%, [\d.]+ \w+ left"))
    lab.page.screenshot(path=screenshots / "progress.png")
    lab.page.locator("[data-command='notebook:interrupt-kernel']").click()
    expect(output).to_contain_text("interrupted")
    printed, error = lab.saved_outputs()[0]
    assert (printed.text, error.ename) == ("before\n", "Interrupted")
    expect(lab.run(1, "kept")).to_contain_text("42")

    lab.page.locator("[data-command='notebook:restart-kernel']").click()
    with lab.page.expect_response("**/restart*"):
        lab.page.locator(".jp-Dialog .jp-mod-accept").click()
    lab.wait_until_idle()
    expect(lab.run(1, "kept")).to_contain_text("undefined: kept")
    lab.page.screenshot(path=screenshots / "errors.png")


def test_run_all_stops_at_a_failure(open_lab):
    lab = open_lab()
    lab.type(0, "nonsense")
    lab.type(1, "ran := true")
    lab.command("notebook:run-all-cells")
    expect(lab.run(0, "ran")).to_contain_text("undefined: ran")


def test_input_and_a_flood_of_text(open_lab):
    lab = open_lab()
    output = lab.run(0, 'name := Input("Name?")')
    output.locator("input").fill("Zoë")
    output.locator("input").press("Enter")
    # 4 MB, which the server would cut short if it came at full speed.
    lab.run(1, 'for i := range 4000 { fmt.Println(name, i, strings.Repeat("x", 1000)) }')
    expect(lab.cells.nth(1).locator(".jp-InputPrompt")).to_have_text("[2]:")
    lab.wait_until_idle()
    (printed,) = lab.saved_outputs()[1]
    assert printed.text.splitlines() == [f"Zoë {i} {'x' * 1000}" for i in range(4000)]
