"""The page in Chromium, worked as a planner would."""

import json
import os
import re
import subprocess
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import Page, expect

from ui.tests.driver import COMMAND, ROOT, Server, decide, pixel_of, settle

REFERENCE = Path(os.environ.get("WASTELOC_REFERENCE", ""))
needs_reference = pytest.mark.skipif(not (REFERENCE / "published").is_dir(), reason="needs WASTELOC_REFERENCE")

PLACES = {"Ash": (40, -8), "Birch": (40.1, -8.1), "Cedar": (40.3, -8), "Dale": (40.4, -8.1), "Elm": (40.2, -7.8)}


def drop(page: Page, files: dict[str, str]) -> str:
    """Drops files on the window, and gives the status that follows."""
    transfer = page.evaluate_handle(
        """(files) => {
            const transfer = new DataTransfer();
            for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
            return transfer;
        }""",
        files,
    )
    page.dispatch_event("body", "drop", {"dataTransfer": transfer})
    expect(page.locator("#files")).to_contain_text(next(iter(files)))
    return settle(page)


def enter(page: Page, setting: str, value: str) -> str:
    page.get_by_role("tab", name="Settings").click()
    page.get_by_label(setting, exact=True).fill(value)
    page.keyboard.press("Enter")
    return settle(page)


def choose(page: Page, table: str, label: str, value: str) -> str:
    page.locator("section.table").filter(has=page.get_by_role("heading", name=table)).get_by_label(
        label, exact=True
    ).select_option(value)
    return settle(page)


def download(page: Page, words: str, folder: Path) -> Path:
    page.get_by_role("button", name="Download").click()
    with page.expect_download() as started:
        page.get_by_role("link", name=re.compile(f"^{words}")).click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def total(page: Page) -> int:
    return int(re.sub(r"\D", "", page.locator("#total dd").inner_text()))


def solve(*arguments: str | Path) -> dict:
    return json.loads(subprocess.run([COMMAND, "solve", "--json", *arguments], capture_output=True).stdout)


def assert_solve_agrees(page: Page, folder: Path) -> dict:
    """Downloads the region and the plan, and has the command solve the one to the other."""
    zipfile.ZipFile(download(page, "Region and settings", folder)).extractall(folder / "downloaded")
    shown = json.loads(zipfile.ZipFile(download(page, "All the plan's files", folder)).read("plan.json"))
    solved = solve(folder / "downloaded")
    for field in ["status", "objective", "cost", "incinerators", "stations", "centres", "assignments", "changes"]:
        assert solved[field] == shown[field]
    assert total(page) == round(solved["cost"]["total"])
    return solved


def test_from_dropped_files_through_a_click_to_a_download_that_solve_agrees_with(page: Page, tmp_path: Path):
    rows = [
        f"{name};{year};{(year - 2020) * 1_000_000 * (5 - at)}"
        for at, name in enumerate(PLACES)
        for year in (2022, 2023)
    ]
    points = [
        {"type": "Feature", "properties": {"label": name}, "geometry": {"type": "Point", "coordinates": [lon, lat]}}
        for name, (lat, lon) in PLACES.items()
    ]
    files = {
        "collected.csv": "\n".join(["Town;Year;Weighed", *rows]),
        "points.geojson": json.dumps({"type": "FeatureCollection", "features": points}),
        "plants.csv": "name,kind,lat,lon\nOld depot,station,40.35,-8.05\n",
    }
    assert drop(page, files) == "error"
    expect(page.locator("#preview tbody tr")).to_have_count(10)
    assert choose(page, "Towns", "Waste", "Weighed") == "error"
    choose(page, "Towns", "Unit of waste", "kg")
    page.locator("[data-setting=on] .notice").get_by_role(
        "button", name="Match rows on: Town = label", exact=True
    ).click()
    settle(page)
    choose(page, "Towns", "Keep rows", "Year")
    assert choose(page, "Towns", "Value", "2023") == "optimal"
    expect(page.locator("#summary")).to_contain_text("45,000 t")
    expect(page.locator("#preview tbody tr")).to_have_count(5)

    assert enter(page, "Cost of a new station", "5000") == "optimal"
    host = assert_solve_agrees(page, tmp_path)["incinerator"]
    assert decide(page, host, "Incinerator", "Forbid") == "optimal"
    assert decide(page, "Old depot", "Transfer station", "Close") == "optimal"
    (x, y), (_, south) = pixel_of(page, "Cedar"), pixel_of(page, "Ash")
    page.mouse.click(x, (y + south) / 2)
    page.get_by_role("button", name="Build a transfer station").click()
    assert settle(page) == "optimal"
    solved = assert_solve_agrees(page, tmp_path)
    assert solved["incinerator"] != host and [it["name"] for it in solved["closed"]] == ["Old depot"]
    assert "Plot 1" in [station["name"] for station in solved["stations"]]
    plot = (tmp_path / "downloaded/sites.csv").read_text().splitlines()[-1].split(",")
    assert (float(plot[2]), float(plot[3])) == pytest.approx((40.15, -8), abs=0.005)

    page.get_by_role("tab", name="Data").click()
    page.get_by_role("button", name="Start afresh").click()
    page.set_input_files("#chooser", tmp_path / "region.zip")
    expect(page.locator("#total")).to_contain_text(f"{round(solved['cost']['total']):,}")


def test_undo_redo_a_pin_a_reload_and_a_second_tab(page: Page, server: Server, visit):
    first = total(page)
    page.get_by_role("button", name="Pin this plan").click()
    expect(page.get_by_role("button", name="Unpin")).to_be_visible()
    decide(page, "Coimbra", "Incinerator", "Forbid")
    second = total(page)
    assert second == round(solve("--close-incinerator", "Coimbra")["cost"]["total"])
    page.reload()
    expect(page.locator("#against-pin")).to_contain_text(f"+€{second - first:,}"[:-1])
    expect(page.locator(".pinned")).to_contain_text("Drops 1 incinerator: Coimbra")
    expect(page.locator("#legend")).to_contain_text("Only in the pinned plan")

    other = visit(server)
    settle(other)
    other.keyboard.press("Control+z")
    expect(page.locator("#total")).to_contain_text(f"{first:,}")
    other.close()
    page.get_by_role("button", name="Redo").click()
    settle(page)
    assert total(page) == second
    decide(page, "Coimbra", "Incinerator", "Free")
    assert total(page) == first


def test_every_setting_of_the_command_has_a_control(page: Page):
    usage = subprocess.check_output([COMMAND, "ui", "--help"], text=True)
    flags = re.findall(r"^ +--([a-z0-9-]+)", usage[usage.index("\nScenario:") : usage.index("\nSearch:")], re.M)
    page.get_by_role("tab", name="Settings").click()
    shown = page.locator("[data-setting]").evaluate_all("fields => fields.map((it) => it.dataset.setting)")
    assert sorted(shown) == sorted(flags) and shown[0] == "collection-limit"
    assert enter(page, "Longest collection haul", "-3") == "error"
    expect(page.locator("[data-setting=collection-limit] .notice.error")).to_contain_text("from 0")


def test_a_setting_takes_the_place_of_its_rival_in_the_files_as_a_flag_does(region: Path):
    (region / "scenario.toml").write_text("collection-limit = 60\ncollection-cost = 0.5\n")
    with Server(region) as server:
        server.set("collection-km-cost", "2")
        result = server.settled()["result"]
    assert result["plan"]["total"] == solve(region, "--collection-km-cost", "2")["cost"]["total"]
    assert "collection-cost" in [notice["control"] for notice in result["notices"]]


def test_with_no_plan_each_remedy_is_a_button_that_gives_one(page: Page):
    assert enter(page, "Most transfer stations", "4") == "infeasible"
    expect(page.locator("#total dd")).to_have_text("–")
    remedies = page.locator(".remedy")
    assert remedies.count() > 1
    for at in range(remedies.count()):
        promised = remedies.nth(at).locator("small").inner_text()
        remedies.nth(at).click()
        assert settle(page) == "optimal" and promised == f"€{total(page):,} a year"
        page.get_by_role("button", name="Undo").click()
        settle(page)


def test_a_sweep_and_a_ranking_agree_with_solve_and_go_when_the_settings_change(region: Path, visit):
    with Server(region) as server:
        page = visit(server)
        settle(page)
        page.get_by_role("tab", name="Explore").click()
        page.get_by_label("Setting", exact=True).select_option("station-cost")
        page.get_by_role("button", name="Sweep", exact=True).click()
        row = page.locator("#answer").get_by_role("button", name=re.compile("^7000"))
        row.click()
        expect(row).to_have_attribute("aria-pressed", "true")
        solved = solve(region, "--station-cost", "7000")
        expect(row).to_contain_text(f"{round(solved['cost']['total']):,}")
        assert b"<svg" in server.request("download/sweep.html")[1]

        page.get_by_role("button", name="Rank the hosts").click()
        page.get_by_role("button", name="Rank", exact=True).click()
        expect(page.locator("#answer .row").first).to_contain_text(solved["incinerator"] + "best")
        decide(page, solved["incinerator"], "Incinerator", "Forbid")
        expect(page.locator("#answer")).to_have_count(0)
        assert server.request("download/rank.csv")[0] == 404


def test_a_long_solve_shows_its_best_plan_and_gives_way(visit):
    hard = ["--collection-limit", "60", "--transfer-limit", "500", "--max-stations", "30"]
    with Server(ROOT / "data/regions/mainland-300", *hard) as server:
        page = visit(server)
        expect(page.locator("#total")).to_contain_text(re.compile(r"Best plan so far.*€\d"))
        expect(page.locator("#headline")).to_contain_text(re.compile(r"Solving… Gap [\d.]+%"))
        page.get_by_role("button", name="Stop").click()
        assert settle(page) == "interrupted" and total(page) > 0
        page.get_by_role("button", name="Solve again").click()
        expect(page.locator("#headline")).to_contain_text("Solving…")
        page.get_by_role("tab", name="Data").click()
        page.get_by_role("button", name="Start afresh").click()
        page.get_by_role("button", name="Where to build").click()
        assert settle(page) == "optimal" and total(page) == round(solve()["cost"]["total"])


def test_it_is_worked_by_keyboard(page: Page):
    keys = page.keyboard
    keys.press("Tab")
    keys.press("Enter")
    expect(page.locator("#map")).to_be_focused()
    before = pixel_of(page, "Viseu")
    keys.press("ArrowRight")
    assert pixel_of(page, "Viseu") == pytest.approx((before[0] - 20, before[1]))
    keys.press("Tab")
    keys.type("tabua\n")
    expect(page.get_by_role("dialog", name="Tábua")).to_be_visible()
    keys.press("Enter")
    assert settle(page) == "optimal"
    expect(page.locator(".decisions")).to_contain_text("Build the incinerator at Tábua")
    keys.press("Enter")
    expect(page.get_by_role("dialog")).to_be_visible()
    keys.press("Escape")
    expect(page.get_by_role("dialog")).to_be_hidden()
    expect(page.locator("#map")).to_be_focused()


def test_a_result_fades_while_a_setting_is_being_typed(page: Page):
    page.get_by_role("tab", name="Settings").click()
    page.get_by_label("Most transfer stations").fill("8")
    expect(page.locator("#headline .figures")).to_have_css("opacity", "0.3")
    page.keyboard.press("Escape")
    expect(page.get_by_label("Most transfer stations")).to_have_value("10")
    expect(page.locator("#headline .figures")).to_have_css("opacity", "1")


def test_names_stay_text_and_a_table_of_distances_takes_no_plot(page: Page, tmp_path: Path):
    name = "<img src=x onerror=alert(1)>"
    files = {
        "<b>towns.csv": f"name,waste,lat,lon,<i>\n{name},900,40,-8,<hr>\nBirch,400,40.1,-8.1,\n",
        "lengths.csv": f"from,to,km\n{name},Birch,17\nBirch,{name},17\n",
    }
    assert drop(page, files) == "optimal"
    assert decide(page, name, "Incinerator", "Build") == "optimal"
    expect(page.locator(".decisions")).to_contain_text(name)
    expect(page.locator("img, b, i, hr")).to_have_count(0)
    assert "<img" not in download(page, "Report", tmp_path).read_text()
    x, y = pixel_of(page, name)
    page.mouse.click(x - 80, y)
    expect(page.get_by_role("dialog")).to_contain_text("The distances come from a table")


def test_the_page_refuses_a_file_over_the_limit_without_sending_it(page: Page, tmp_path: Path):
    with (huge := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(500_000_001)
    page.set_input_files("#chooser", huge)
    expect(page.get_by_role("alert")).to_contain_text("500 MB")


def test_a_baseline_in_a_file_goes_with_the_region(region: Path, tmp_path: Path, visit):
    subprocess.run([COMMAND, "solve", region, "--incinerator", "Dale", "--out", tmp_path / "old"], capture_output=True)
    with Server(region, "--baseline", tmp_path / "old/assignments.csv") as server:
        page = visit(server)
        settle(page)
        expect(page.locator("#plan")).to_contain_text("against the baseline")
        assert assert_solve_agrees(page, tmp_path)["changes"]["saving"]["total"] > 0


@needs_reference
def test_a_dropped_extract_gives_the_distances_even_to_a_plot(page: Page, tmp_path: Path):
    (towns := tmp_path / "towns.csv").write_text("name,waste\nOrdino,2100\nEncamp,5000\nCanillo,1800\n")
    page.set_input_files("#chooser", [towns, next((REFERENCE / "roads").rglob("andorra*.osm.pbf"))])
    assert settle(page) == "optimal"
    expect(page.locator("#scale")).to_contain_text("OpenStreetMap")
    x, y = pixel_of(page, "Encamp")
    page.mouse.click(x - 20, y + 20)
    page.get_by_role("button", name="Build an incinerator").click()
    assert settle(page) == "optimal"
    assert assert_solve_agrees(page, tmp_path)["incinerator"] == "Plot 1"


@needs_reference
def test_minnesota_becomes_a_plan_with_no_flag_typed(page: Page, tmp_path: Path):
    files = ["us-landfills.xlsx", "us-counties.zip", "minnesota-counties.csv"]
    page.set_input_files("#chooser", [REFERENCE / "published" / name for name in files])
    assert settle(page) == "error"
    expect(page.locator("#card")).to_contain_text("Year = 2021")
    page.locator("#card").get_by_role("button", name="Make these changes").click()
    assert settle(page) == "error"
    expect(page.locator("#card")).to_contain_text("State = MN")
    page.locator("#card").get_by_role("button", name="Make these changes").click()
    assert choose(page, "Towns", "Unit of waste", "short-ton") == "infeasible"
    expect(page.locator("#summary")).to_contain_text("102 sites with 2,961,328 t")
    page.locator(".remedy", has_text="Longest transfer haul").first.click()
    assert settle(page) == "optimal"
    assert "landfill" in [plant["label"] for plant in assert_solve_agrees(page, tmp_path)["incinerators"]]
