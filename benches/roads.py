"""Times the way from an extract to a table of distances, beside OSRM in the same run.

    python3 benches/roads.py [--nodes 20000000] [--towns 1000] [--osrm DIR] [EXTRACT.osm.pbf ...]

Each extract `NAME.osm.pbf` needs its towns in `NAME/places.csv` beside it, with the columns name, lat and lon.
Without any, those of the reference folder are used. OSRM's programs come from the wheel of osrm-bindings, which is
unpacked and not installed, so any Python will do. Its server listens on the loopback address only.
"""

import argparse
import csv
import http.client
import json
import os
import socket
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
EXAMPLES = TARGET / "release" / "examples"
OSRM_WHEEL = "osrm-bindings==26.10.0"
# OSRM has two ways to prepare, and the quicker one counts.
PIPELINES = {"ch": ["osrm-contract"], "mld": ["osrm-partition", "osrm-customize"]}
SERVER_PATIENCE = 120.0
MOST_SECONDS, MOST_MB = 120.0, 2000.0
# A tenth of the size should take about a tenth of the time: at most this share.
ABOUT_A_TENTH = 0.15

Table = list[list[float]]


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_mb: float
    printed: str


def run(*command: str | Path) -> Run:
    """Runs one process to its end, and stops the benchmark if it fails."""
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdout=output, stderr=errors)
        _, ending, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(ending)
        for stream in (errors, output):
            stream.seek(0)
        if process.returncode:
            sys.exit(f"{command[0]} exited with {process.returncode}\n{errors.read()}")
        return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6, output.read())


def unpack_osrm(folder: Path) -> Path:
    """The folder that holds OSRM's `bin` and `share`, which is fetched if it is not there."""
    if not (folder / "osrm" / "bin").is_dir():
        download = ["download", "--no-deps", "--python-version", "3.12", "--only-binary", ":all:", "--dest"]
        run(sys.executable, "-m", "pip", *download, folder, OSRM_WHEEL)
        with zipfile.ZipFile(next(folder.glob("osrm_bindings-*.whl"))) as wheel:
            wheel.extractall(folder)
        for program in (folder / "osrm" / "bin").iterdir():
            program.chmod(0o755)
    return folder / "osrm"


def ask_osrm(osrm: Path, prepared: Path, algorithm: str, towns: Path) -> tuple[float, Table]:
    """The seconds that the table takes once the server is up, and its kilometres."""
    with towns.open(encoding="utf-8") as rows:
        points = [f"{row['lon']},{row['lat']}" for row in csv.DictReader(rows)]
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = ["--ip", "127.0.0.1", "--port", str(port), "--algorithm", algorithm, "--max-table-size", "100000"]
    server = subprocess.Popen([osrm / "bin" / "osrm-routed", prepared, *options], stdout=subprocess.DEVNULL)
    try:
        give_up = time.monotonic() + SERVER_PATIENCE
        while server.poll() is None and time.monotonic() < give_up:
            connection = http.client.HTTPConnection("127.0.0.1", port, timeout=3600)
            try:
                start = time.perf_counter()
                connection.request("GET", f"/table/v1/driving/{';'.join(points)}?annotations=distance")
                answer = connection.getresponse().read()
                seconds = time.perf_counter() - start
            except ConnectionRefusedError:
                time.sleep(0.05)
                continue
            finally:
                connection.close()
            metres = json.loads(answer)["distances"]
            return seconds, [[float("inf") if m is None else m / 1000 for m in row] for row in metres]
        sys.exit("OSRM's server did not start")
    finally:
        server.terminate()
        server.wait()


def time_osrm(osrm: Path, extract: Path, towns: Path) -> tuple[dict[str, float], Table]:
    """The seconds from file to table by each pipeline, for a car by the fastest route, and the table."""
    seconds: dict[str, float] = {}
    table: Table = []
    with tempfile.TemporaryDirectory() as scratch:
        copy, prepared = Path(scratch) / "map.osm.pbf", Path(scratch) / "map.osrm"
        copy.symlink_to(extract.resolve())
        reading = run(osrm / "bin" / "osrm-extract", "--profile", osrm / "share" / "profiles" / "car.lua", copy)
        for algorithm, programs in PIPELINES.items():
            preparing = sum(run(osrm / "bin" / program, prepared).seconds for program in programs)
            asking, table = ask_osrm(osrm, prepared, algorithm, towns)
            seconds[algorithm] = reading.seconds + preparing + asking
    return seconds, table


def compare(osrm: Path, name: str, extract: Path, towns: Path) -> bool:
    """Prints one row of the comparison, and says whether wasteloc was no slower."""
    trucks = run(EXAMPLES / "table", extract, towns)
    car = run(EXAMPLES / "table", extract, towns, "vehicle=car")
    seconds, theirs = time_osrm(osrm, extract, towns)
    ours = [float(km) for line in car.printed.splitlines() for km in line.split(",")]
    pairs = zip(ours, (km for row in theirs for km in row), strict=True)
    # That the two tables are alike shows that both did the same job.
    difference = statistics.median(abs(our / their - 1) for our, their in pairs if 0 < their < float("inf"))
    peer = min(seconds.values())
    print(
        f"| {name} | {car.seconds:.2f} | {trucks.seconds:.2f} | {seconds['ch']:.2f} | {seconds['mld']:.2f} "
        f"| {car.seconds / peer:.3f} | {trucks.seconds / peer:.3f} | {difference:.2%} |",
        flush=True,
    )
    return max(car.seconds, trucks.seconds) <= peer


def generate(folder: Path, nodes: int, towns: int) -> tuple[str, Path, Path]:
    extract, table = folder / f"{nodes}.osm.pbf", folder / f"{nodes}.csv"
    return run(EXAMPLES / "country", str(nodes), str(towns), extract, table).printed.strip(), extract, table


def scale(countries: list[tuple[str, Path, Path]]) -> bool:
    """Prints the time and memory for a tenth of a country and for the whole, and says whether they are on target."""
    print("\n| Country, both trucks | Route | Seconds | Peak MB |\n|---|---|--:|--:|")
    met = True
    for route in ("fastest", "shortest"):
        tenth, whole = (run(EXAMPLES / "table", extract, towns, f"route={route}") for _, extract, towns in countries)
        for (name, _, _), measured in zip(countries, (tenth, whole), strict=True):
            print(f"| {name} | {route} | {measured.seconds:.1f} | {measured.peak_mb:.0f} |")
        shares = (tenth.seconds / whole.seconds, tenth.peak_mb / whole.peak_mb)
        print(f"| The first over the second | {route} | {shares[0]:.3f} | {shares[1]:.3f} |", flush=True)
        met &= whole.seconds < MOST_SECONDS and whole.peak_mb < MOST_MB and shares[0] <= ABOUT_A_TENTH
    return met


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("extracts", nargs="*", type=Path)
    parser.add_argument("--nodes", type=int, default=20_000_000, help="in the whole generated country")
    parser.add_argument("--towns", type=int, default=1000, help="in the whole generated country")
    parser.add_argument("--osrm", type=Path, default=TARGET / "osrm", help="where to unpack OSRM")
    arguments = parser.parse_args()
    reference = os.environ.get("WASTELOC_REFERENCE")
    extracts = arguments.extracts or (sorted(Path(reference, "roads").glob("*.osm.pbf")) if reference else [])
    osrm = unpack_osrm(arguments.osrm)
    run("cargo", "build", "--manifest-path", ROOT / "Cargo.toml", "--release", "-p", "wasteloc-roads", "--examples")

    with tempfile.TemporaryDirectory() as scratch:
        countries = [generate(Path(scratch), arguments.nodes // part, arguments.towns // part) for part in (10, 1)]
        names = [path.name.removesuffix(".osm.pbf") for path in extracts]
        real = [(name, path, path.parent / name / "places.csv") for name, path in zip(names, extracts, strict=True)]
        print("| Seconds | Car | Trucks | OSRM CH | OSRM MLD | Car / OSRM | Trucks / OSRM | Median km difference |")
        print("|---|--:|--:|--:|--:|--:|--:|--:|")
        met = [compare(osrm, *case) for case in [*real, countries[0]]] + [scale(countries)]
    print("\nEvery target is met" if all(met) else "\nA target is missed")
    sys.exit(0 if all(met) else 1)


if __name__ == "__main__":
    main()
