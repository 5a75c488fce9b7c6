"""Times the live map in Chromium: from a click to the redraw, the frames of a pan, and memory over many solves.

    python3 -m benches.ui [--binary FILE] [--clicks 15] [--solves 1000]

It needs Playwright for Python, Chromium on PATH, and Linux for the server's memory.
Without `--binary` it builds a release. A missed target is only reported.
"""

import argparse
import math
import os
import re
import statistics
import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page

from benches.compare import country
from benches.compare.cases import COUNTRY_FLAGS
from ui.tests.driver import ROOT, Server, chromium, settle

MAINLAND = ROOT / "data/regions/mainland-800"
MAINLAND_FLAGS = (
    "--collection-limit 60 --transfer-limit 500 --max-stations 50 --station-capacity 2000000 --max-centres 50 "
    "--dispersion 1"
)
PAN_SITES, PAN_FRAMES = 5000, 300
# A frame is smooth if it misses at most one refresh at 60 Hz.
SMOOTH_MS = 34
# Memory is level if the last three fifths of the solves add less than this share.
LEVEL = 0.05

# Gives a promise of the time from the next click to the end of the frame that shows its result.
WATCH_CLICK = """() => {
    const { dataset } = document.body;
    const revision = dataset.revision;
    window.redrawn = new Promise((resolve) => {
        addEventListener("click", ({ timeStamp }) => {
            const watcher = new MutationObserver(() => {
                if (dataset.revision === revision || dataset.status === "working") return;
                watcher.disconnect();
                requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
            });
            watcher.observe(document.body, { attributes: true });
        }, { once: true, capture: true });
    });
}"""

WATCH_FRAMES = """() => {
    window.stamps = [];
    const tick = (stamp) => stamps.push(stamp) && requestAnimationFrame(tick);
    requestAnimationFrame(tick);
}"""

SOLVE_MANY = """async ([first, count]) => {
    const [{ state, onChange }, { edit }] = await Promise.all([import("./state.js"), import("./server.js")]);
    if (first === 0) onChange(() => window.wake?.());
    for (let step = first; step < first + count; step++) {
        const revision = state.study.revision;
        edit("Change", { key: "station-cost", how: "set", values: [String(step + 1)] });
        while (state.study.revision === revision || state.work) await new Promise((wake) => { window.wake = wake; });
    }
}"""


def visit(browser: Browser, server: Server) -> Page:
    server.settled()
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(server.address)
    assert settle(page) == "optimal"
    return page


def report(what: str, figures: str, target: str, is_met: bool) -> None:
    print(f"{what}: {figures}. Target: {target}: {'met' if is_met else 'MISSED'}", flush=True)


def spread(times: list[float]) -> str:
    late = sorted(times)[math.ceil(0.95 * len(times)) - 1]
    return f"median {statistics.median(times):.0f} ms, 95th percentile {late:.0f} ms, worst {max(times):.0f} ms"


def clicks(browser: Browser, server: Server, name: str, count: int, target_ms: int) -> None:
    """Forbids each of the plan's incinerators and stations in turn, and undoes that."""
    page = visit(browser, server)
    state = server.settled()
    facilities = [it for it in state["result"]["plan"]["facilities"] if it["kind"] != "centre"]
    times = []
    for facility in facilities[:count]:
        page.get_by_label("Find a site").fill(state["ground"]["sites"][facility["site"]]["name"])
        page.keyboard.press("Enter")
        kind = "Incinerator" if facility["kind"] == "incinerator" else "Transfer station"
        page.evaluate(WATCH_CLICK)
        page.get_by_role("group", name=kind).get_by_role("button", name="Forbid").click()
        times.append(page.evaluate("redrawn"))
        page.get_by_role("button", name="↶ Undo").click()
        settle(page)
    page.close()
    figures = f"{spread(times)}, of {len(times)}"
    report(f"Click to redraw, {name}", figures, f"a median of {target_ms} ms", statistics.median(times) <= target_ms)


def pan(browser: Browser, server: Server) -> None:
    page = visit(browser, server)
    page.wait_for_timeout(1000)
    page.mouse.move(700, 420)
    page.mouse.down()
    page.evaluate(WATCH_FRAMES)
    for frame in range(PAN_FRAMES):
        page.mouse.move(700 + 150 * math.sin(frame / 15), 420 + 120 * math.sin(frame / 11))
    stamps = page.evaluate("stamps")
    page.close()
    times = [later - earlier for earlier, later in zip(stamps, stamps[1:], strict=False)]
    smooth = sum(time <= SMOOTH_MS for time in times) / len(times)
    figures = f"{spread(times)}, of {len(times)}"
    report(f"Frames while panning {PAN_SITES} sites", figures, f"95% within {SMOOTH_MS} ms", smooth >= 0.95)


def memory(browser: Browser, server: Server, solves: int) -> None:
    page = visit(browser, server)
    tools = page.context.new_cdp_session(page)
    sizes: dict[str, list[float]] = {"server": [], "page": []}
    for fifth in range(5):
        page.evaluate(SOLVE_MANY, [fifth * solves // 5, solves // 5])
        status = Path(f"/proc/{server.process.pid}/status").read_text()
        sizes["server"].append(int(re.findall(r"VmRSS:\s*(\d+)", status)[0]) / 1000)
        tools.send("HeapProfiler.collectGarbage")
        sizes["page"].append(tools.send("Runtime.getHeapUsage")["usedSize"] / 1e6)
    page.close()
    for holder, megabytes in sizes.items():
        figures = ", ".join(f"{size:.1f}" for size in megabytes) + " MB"
        is_level = megabytes[-1] <= megabytes[1] * (1 + LEVEL)
        report(
            f"Memory of the {holder} after each {solves // 5} solves", figures, f"level within {LEVEL:.0%}", is_level
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--binary", help="the command to measure")
    parser.add_argument("--clicks", type=int, default=15, help="the most clicks on each region")
    parser.add_argument("--solves", type=int, default=1000)
    arguments = parser.parse_args()
    binary = arguments.binary or str(Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"), "release/wasteloc"))
    if not arguments.binary:
        subprocess.run(["cargo", "build", "--release", "--locked", "-p", "wasteloc"], cwd=ROOT, check=True)
    with chromium() as browser, tempfile.TemporaryDirectory() as scratch:
        with Server(command=binary) as server:
            clicks(browser, server, "the built-in example", arguments.clicks, 100)
            memory(browser, server, arguments.solves)
        with Server(MAINLAND, *MAINLAND_FLAGS.split(), command=binary) as server:
            clicks(browser, server, MAINLAND.name, arguments.clicks, 1000)
        country.write(Path(scratch), PAN_SITES)
        with Server(scratch, *COUNTRY_FLAGS.split(), command=binary) as server:
            pan(browser, server)


if __name__ == "__main__":
    main()
