"""`srel lab` and the student's edition in a real browser, used as a student would."""

import os
import re
import shutil
import subprocess
import urllib.error
import urllib.request
from contextlib import contextmanager

import psutil
import pytest

from srel.workbook.lab import copy_notebooks
from tests import processes
from tests.notebooks import cells

expect = pytest.importorskip("playwright.sync_api").expect
pytestmark = pytest.mark.slow

HOSTILE = "<img src=x onerror=alert(1)> $x_$ `b`.csv"
CHAPTER = cells.CHAPTERS[0]


@pytest.fixture
def work(tmp_path):
    (folder := tmp_path / "work").mkdir()
    return folder


@pytest.fixture
def serving(page, work, tmp_path):
    """Run `srel lab` on `work` during a block. Gives its process, port and first lines."""
    # A user's own configuration must not open the server to the world.
    (config := tmp_path / "config").mkdir()
    (config / "jupyter_server_config.py").write_text("c.IdentityProvider.token = ''\n")
    (settings := config / "lab/user-settings/@jupyterlab/notebook-extension").mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    env = os.environ | {
        "JUPYTER_CONFIG_DIR": str(config),
        "JUPYTER_DATA_DIR": str(tmp_path / "data"),
        "JUPYTER_RUNTIME_DIR": str(tmp_path),
    }
    page.set_default_timeout(90_000)
    expect.set_options(timeout=120_000)

    @contextmanager
    def serve():
        port, said = processes.free_port(), ""
        command = [*processes.SREL, "lab", work, "--port", port, "--no-browser"]
        with processes.started(command, stdout=subprocess.PIPE, env=env) as lab:
            while "http://" not in said:
                line = lab.stdout.readline()
                assert line, said
                said += line
            processes.wait_for(lambda: processes.listening(port))
            try:
                yield lab, port, said
            finally:
                page.goto("about:blank")

    return serve


def open_chapter(page, said):
    """Open the chapter alone, and wait for its kernel: cells run before that are only cleared."""
    url = re.search(r"http://\S+", said)[0]
    page.goto(url.replace(cells.PATHS[0].name, CHAPTER.name) + "&reset")
    notebook = page.locator(".jp-NotebookPanel", has_text="Peter Spreij")
    expect(notebook.locator("h1")).to_contain_text("How many faults remain?")
    expect(notebook.locator(".jp-Toolbar-kernelName")).to_contain_text("Python 3")
    expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
    return notebook


def choose(page, menu, command):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(f'.lm-Menu [data-command="{command}"]').click()


def run_all(page, notebook):
    choose(page, "Run", "runmenu:run-all")
    expect(notebook.locator(".widget-image")).to_have_count(2)
    expect(notebook.locator(".jp-InputPrompt", has_text="[*]")).to_have_count(0)


def save(page, path):
    before = path.stat().st_mtime_ns
    choose(page, "File", "docmanager:save")
    processes.wait_for(lambda: path.exists() and path.stat().st_mtime_ns != before)
    expect(page.get_by_text("Saving completed")).to_be_visible()


def copy_with_data(work, name):
    own = CHAPTER.read_text(encoding="utf-8").replace('str = \\"nlr\\"', f'str = \\"{name}\\"')
    (work / CHAPTER.name).write_text(own, encoding="utf-8")


def test_a_chapter_runs_and_its_sliders_move_and_outlive_a_restart_as_stills(page, work, serving):
    (work / HOSTILE).write_text("gap\n" + "".join(f"{k}\n" for k in range(1, 30)))
    copy_with_data(work, HOSTILE)
    with serving() as (lab, port, said):
        assert said.startswith("Kept")
        sockets = psutil.Process(lab.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            direct.open(f"http://127.0.0.1:{port}/api/contents", timeout=60)

        page.goto(re.search(r"http://\S+", said)[0])
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
        notebook = open_chapter(page, said)
        run_all(page, notebook)
        expect(notebook.get_by_role("cell", name=HOSTILE, exact=True)).to_have_count(1)
        picture = notebook.locator(".widget-image").first
        picture.scroll_into_view_if_needed()
        before, source = picture.screenshot(), picture.get_attribute("src")
        notebook.locator(".noUi-target").first.click(position={"x": 30, "y": 2})
        expect(picture).not_to_have_attribute("src", source)
        processes.wait_for(lambda: picture.screenshot() != before)
        assert picture.evaluate("image => image.naturalWidth") > 0
        assert notebook.locator('[data-mime-type="application/vnd.jupyter.error"]').count() == 0
        assert notebook.get_by_text("Traceback").count() == 0 and page.trouble == []
        save(page, work / CHAPTER.name)

    with serving() as (_, _, said):
        notebook = open_chapter(page, said)
        with_sliders = notebook.locator(".jp-CodeCell", has_text="show.sliders(")
        expect(with_sliders.locator(".jp-RenderedImage img")).to_have_count(2)
        assert notebook.get_by_text("model not found").count() == 0


def test_solutions_stay_folded_and_a_wrong_answer_is_wrong_in_any_order(page, serving):
    with serving() as (_, _, said):
        notebook = open_chapter(page, said)
        run_all(page, notebook)
        for solution in cells.solutions(CHAPTER):
            label = f"Solution to exercise {solution.exercise}"
            expect(notebook.locator("summary", has_text=label)).to_be_visible()
        folded = notebook.locator("details", has_text="Solution to exercise")
        assert folded.locator("pre").count() > 0 and folded.locator("pre:visible").count() == 0

        check = notebook.locator(".jp-CodeCell", has_text='check("1.1", my_zeta)')
        check.locator(".cm-content").click()
        page.keyboard.press("Control+Enter")
        expect(check).to_contain_text("not tried yet")
        notebook.locator(".cm-content", has_text="my_zeta = ...").fill("my_zeta = 99")
        for _ in range(3):  # the answer, its check and its solution
            page.keyboard.press("Shift+Enter")
        expect(check).to_contain_text("Exercise 1.1: not yet")
        prompt = check.locator(".jp-InputPrompt")
        before = prompt.inner_text()
        check.locator(".cm-content").click()
        page.keyboard.press("Control+Enter")
        expect(prompt).not_to_have_text(re.compile(rf"\*|{re.escape(before)}"))
        expect(check).to_contain_text("Exercise 1.1: not yet")

        folded.first.locator("summary").click()
        expect(folded.first.locator("pre").first).to_be_visible()


def test_a_mistyped_file_name_gives_one_line(page, work, serving):
    copy_with_data(work, "failurs.csv")
    with serving() as (_, _, said):
        notebook = open_chapter(page, said)
        choose(page, "Run", "runmenu:run-all")
        error = notebook.locator(".jp-OutputArea-output", has_text="DataError")
        expect(error).to_contain_text("failurs.csv")
        assert len(error.inner_text().strip().splitlines()) == 1


def test_a_notebook_that_was_only_opened_is_not_reported_as_changed(page, work, serving):
    with serving() as (_, _, said):
        open_chapter(page, said)
        save(page, work / CHAPTER.name)  # as JupyterLab does by itself every two minutes
    assert (work / CHAPTER.name).read_bytes() != CHAPTER.read_bytes()
    assert copy_notebooks(work) == []


def test_the_students_edition_says_how_to_bring_dead_sliders_back(page, work, serving, course):
    """Students save it in their own JupyterLab, which keeps the links to dead widgets."""
    shutil.copy(course / "student" / CHAPTER.name, work)
    with serving() as (_, _, said):
        notebook = open_chapter(page, said)
        after = notebook.locator('.jp-CodeCell:has-text("show.sliders(") + .jp-MarkdownCell')
        expect(after).to_contain_text(["run that cell"] * 2)
