import pytest

from tests.app.serving import CHROMIUM, Server

NO_BROWSER = "The page was not tested in a browser: there is no chromium on the path."


def pytest_terminal_summary(terminalreporter):
    if any(NO_BROWSER in str(skip.longrepr) for skip in terminalreporter.stats.get("skipped", [])):
        terminalreporter.write_line(NO_BROWSER)


@pytest.fixture(scope="module")
def server():
    with Server() as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    """Not for the whole session: its event loop would get in the way of later tests."""
    if CHROMIUM is None:
        pytest.skip(NO_BROWSER)
    playwright = pytest.importorskip("playwright.sync_api")
    playwright.expect.set_options(timeout=30_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture
def page(browser, server):
    """The first screen. Any error in a script, or any request to another place, fails the test."""
    server.ask("keep", {})
    faults = []
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
        own = (server.address, "blob:")
        page.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        page.goto(server.address)
        yield page
    assert not faults
