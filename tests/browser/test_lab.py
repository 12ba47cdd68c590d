"""`srel lab` in a real browser: run a chapter, and move a slider."""

import os
import re
import subprocess
import urllib.error
import urllib.request

import psutil
import pytest

from tests import processes
from tests.notebooks import cells

HOSTILE = "<img src=x onerror=alert(1)> $x_$ `b`.csv"


@pytest.mark.slow
def test_a_chapter_runs_in_jupyterlab_and_a_slider_changes_its_picture(page, tmp_path):
    from playwright.sync_api import expect

    # A user's own configuration must not open the server to the world.
    (config := tmp_path / "config").mkdir()
    (config / "jupyter_server_config.py").write_text("c.IdentityProvider.token = ''\n")
    env = os.environ | {"JUPYTER_CONFIG_DIR": str(config), "JUPYTER_RUNTIME_DIR": str(tmp_path)}
    chapter, port = cells.CHAPTERS[0], processes.free_port()
    (work := tmp_path / "work").mkdir()
    (work / HOSTILE).write_text("gap\n" + "".join(f"{k}\n" for k in range(1, 30)))
    own = chapter.read_text(encoding="utf-8").replace('str = \\"nlr\\"', f'str = \\"{HOSTILE}\\"')
    (work / chapter.name).write_text(own, encoding="utf-8")
    (settings := config / "lab/user-settings/@jupyterlab/notebook-extension").mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')

    command = [*processes.SREL, "lab", work, "--port", port, "--no-browser"]
    with processes.started(command, stdout=subprocess.PIPE, env=env) as lab:
        assert lab.stdout.readline().startswith("Kept")
        url = re.search(r"http://\S+", lab.stdout.readline())[0]
        processes.wait_for(lambda: processes.listening(port))
        sockets = psutil.Process(lab.pid).net_connections()
        assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            direct.open(f"http://127.0.0.1:{port}/api/contents", timeout=60)

        page.set_default_timeout(90_000)
        expect.set_options(timeout=120_000)
        page.goto(url)
        expect(page.locator(".jp-Notebook h1")).to_contain_text("Start here")
        page.locator(".jp-DirListing-item", has_text=chapter.name).dblclick()
        notebook = page.locator(".jp-NotebookPanel", has_text="Peter Spreij")
        expect(notebook.locator("h1")).to_contain_text("How many faults remain?")
        # Cells that are run before the kernel is up are only cleared.
        expect(notebook.locator(".jp-Toolbar-kernelName")).to_contain_text("Python 3")
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.locator('[data-command="runmenu:run-all"]').click()

        expect(notebook.locator(".widget-image")).to_have_count(2)
        expect(notebook.locator(".jp-InputPrompt", has_text="[*]")).to_have_count(0)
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
