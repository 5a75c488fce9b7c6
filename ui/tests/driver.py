"""Starts `wasteloc ui` and Chromium, and works the page as a user does. The tests and the benchmark share it."""

import http.client
import json
import os
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from playwright.sync_api import Browser, Page, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
COMMAND = os.environ.get("WASTELOC") or str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"), "debug/wasteloc"))

PATIENCE_MS = 300_000
expect.set_options(timeout=PATIENCE_MS)


class Server:
    """A running `wasteloc ui`."""

    def __init__(self, *arguments: str | Path, command: str = COMMAND, **options: Any) -> None:  # noqa: ANN401
        words = [command, "ui", "--no-open", *map(str, arguments)]
        self.process = subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, **options)
        assert self.process.stdout
        self.address = self.process.stdout.readline().strip()
        assert self.address, "it did not start"
        self.port = urlsplit(self.address).port or 0
        self.root = urlsplit(self.address).path

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.communicate()

    def request(
        self, path: str, body: bytes | None = None, headers: Mapping[str, str] | None = None
    ) -> tuple[int, bytes]:
        """The status and the body of the reply. A `path` that starts with a slash gets no token."""
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_MS / 1000)
        try:
            whole = path if path.startswith("/") else self.root + path
            connection.request("GET" if body is None else "POST", whole, body, dict(headers or {}))
            reply = connection.getresponse()
            return reply.status, reply.read()
        finally:
            connection.close()

    def act(self, action: str, **details: object) -> tuple[int, bytes]:
        return self.request("action", json.dumps({"do": action, **details}).encode())

    def set(self, key: str, *values: str) -> None:
        assert self.act("edit", words=key, edits=[{"key": key, "how": "set", "values": values}])[0] == 200

    def drop(self, files: Mapping[str, bytes]) -> tuple[int, bytes]:
        names = json.dumps([{"name": name, "size": len(content)} for name, content in files.items()])
        return self.request("files", b"".join([names.encode(), b"\n", *files.values()]))

    def settled(self) -> dict[str, Any]:
        """The state, once no work is going on."""
        state: dict[str, Any] = {"version": 0, "work": True}
        while state["work"]:
            state |= json.loads(self.request(f"state?since={state['version']}")[1])
        return state


@contextmanager
def chromium() -> Iterator[Browser]:
    """The system's Chromium, which can look up no host."""
    path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
    assert path, "Install Chromium, or name it in CHROMIUM"
    arguments = ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=arguments)


def settle(page: Page) -> str:
    """Waits until the page shows the result of all that was done, and gives its status."""
    body = page.locator("body[data-status]:not(.stale, [data-status=working])")
    expect(body).to_be_attached()
    return body.get_attribute("data-status") or ""


def pixel_of(page: Page, name: str) -> tuple[float, float]:
    """Where a site is drawn in the window."""
    x, y = page.evaluate(
        """async (name) => {
            const [{ state }, { camera }] = await Promise.all([import("./state.js"), import("./map/map.js")]);
            const [x, y] = camera.toScreen(state.ground.sites.find((site) => site.name === name).at);
            const { left, top } = document.getElementById("map").getBoundingClientRect();
            return [left + x, top + y];
        }""",
        name,
    )
    return x, y


def decide(page: Page, site: str, kind: str, choice: str) -> str:
    """Clicks a site on the map and then a choice, and gives the status that follows."""
    page.mouse.click(*pixel_of(page, site))
    page.get_by_role("dialog", name=site).get_by_role("group", name=kind).get_by_role("button", name=choice).click()
    return settle(page)
