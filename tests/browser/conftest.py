import shutil

import pytest


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("there is no chromium on PATH")
    quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
    with playwright.sync_playwright() as driver:
        launched = driver.chromium.launch(executable_path=chromium, args=quiet)
        yield launched
        launched.close()


@pytest.fixture
def page(browser):
    """A page that lists in `trouble` its errors, dialogs and attempts to leave this machine."""
    context = browser.new_context()
    opened = context.new_page()
    opened.trouble = []

    def watch(route):
        if route.request.url.startswith(("file:", "http://127.0.0.1:")):
            route.continue_()
        else:
            opened.trouble.append(route.request.url)
            route.abort()

    context.route("**/*", watch)
    opened.on("pageerror", lambda error: opened.trouble.append(error.message))
    opened.on("dialog", lambda dialog: (opened.trouble.append(dialog.message), dialog.dismiss()))
    yield opened
    context.close()
