"""What the tests of the page share: one browser, and a server and a tab for each test."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

import pytest
from playwright.sync_api import Browser, Page

from ui.tests.driver import PATIENCE_MS, Server, chromium, settle


@pytest.fixture(scope="session")
def browser() -> Iterator[Browser]:
    with chromium() as launched:
        yield launched


@pytest.fixture
def server() -> Iterator[Server]:
    with Server() as started:
        yield started


@pytest.fixture
def visit(browser: Browser) -> Iterator[Callable[[Server], Page]]:
    """Opens a tab. The test fails if a script does, or breaks the page's policy, or asks anything of another host."""
    faults: list[str] = []

    with ExitStack() as stack:

        def open_tab(server: Server) -> Page:
            page = stack.enter_context(browser.new_page(viewport={"width": 1366, "height": 768}))
            page.set_default_timeout(PATIENCE_MS)
            page.on("pageerror", lambda error: faults.append(str(error)))
            page.on("console", lambda line: faults.append(line.text) if "Policy" in line.text else None)
            page.on("request", lambda it: None if it.url.startswith(server.address) else faults.append(it.url))
            page.goto(server.address)
            return page

        yield open_tab
    assert faults == []


@pytest.fixture
def page(server: Server, visit: Callable[[Server], Page]) -> Page:
    """A tab that shows the built-in example's plan."""
    tab = visit(server)
    assert settle(tab) == "optimal"
    return tab


@pytest.fixture
def region(tmp_path: Path) -> Path:
    """A folder of five towns."""
    folder = tmp_path / "region"
    folder.mkdir()
    rows = ["Ash,9000,40,-8", "Birch,4000,40.1,-8.1", "Cedar,3000,40.3,-8", "Dale,2000,40.4,-8.1", "Elm,900,40.2,-7.8"]
    (folder / "sites.csv").write_text("\n".join(["name,waste,lat,lon", *rows]))
    (folder / "scenario.toml").write_text('collection-limit = 60\nstation-cost = 5000\nclose-station = ["Elm"]\n')
    return folder
