"""What the server refuses, and what never stops it."""

import io
import json
import os
import signal
import socket
import subprocess
import zipfile
from pathlib import Path

import pytest

from ui.tests.driver import COMMAND, Server

SECRET = "name,waste,lat,lon,kind\nHushton,7,40,-8,station\n"
TOWNS = b"name,waste,lat,lon\nAsh,9000,40,-8\nBirch,4000,40.1,-8.1\n"

PATH_KEYS = ["sites.file", "join", "facilities", "collection-distances", "transfer.file", "distances.file"]
PATH_KEYS += ["collection-times", "transfer-times", "times.file", "boundaries.file", "roads", "baseline"]


def zipped(files: dict[str, bytes]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def assert_not_reached(server):
    state = server.settled()
    assert state["result"]["status"] == "error"
    assert "not among the files" in json.dumps(state["result"])
    assert "Hushton" not in json.dumps(state)


def test_it_listens_on_the_loopback_address_only(server):
    assert server.address.startswith("http://127.0.0.1:")
    sockets = [line.split() for table in Path("/proc/net").glob("tcp*") for line in table.read_text().splitlines()[1:]]
    listening = [row[1] for row in sockets if row[3] == "0A" and row[1].endswith(f":{server.port:04X}")]
    assert listening == [f"0100007F:{server.port:04X}"]


def test_each_server_has_a_token_of_its_own_and_needs_it(server):
    with Server() as other:
        assert len(other.root) > 32 and other.root != server.root
        for root in ["/", other.root, server.root[:-2] + "/", server.root[:-1] + "0/", "//"]:
            for path, body in [("", None), ("state", None), ("main.js", None), ("action", b'{"do": "clear"}')]:
                assert server.request(root + path, body)[0] == 403
    assert server.settled()["study"]["revision"] == 1


def test_a_foreign_host_or_origin_is_refused_even_with_the_token(server):
    own = f"127.0.0.1:{server.port}"
    hosts = [f"example.test:{server.port}", f"127.0.0.1.example.test:{server.port}", "127.0.0.1:1", "127.0.0.1", ""]
    origins = ["http://example.test", "null", "http://127.0.0.1:1", f"https://{own}", f"http://{own}.example.test"]
    for headers in [*({"Host": host} for host in hosts), *({"Origin": origin} for origin in origins)]:
        assert server.request("state", None, headers)[0] == 403
        assert server.request("action", b'{"do": "clear"}', headers)[0] == 403
    assert server.request("", None, {"Origin": f"http://{own}"})[0] == 200
    assert server.request("", None, {"Host": f"localhost:{server.port}"})[0] == 200
    assert server.settled()["study"]["revision"] == 1


def test_no_path_leads_beyond_the_region(region: Path):
    secret = region.parent / "secret.csv"
    secret.write_text(SECRET)
    (region / "link.csv").symlink_to(secret)
    (region / "up").symlink_to(region.parent)
    paths = [str(secret), "../secret.csv", "link.csv", "up/secret.csv"]
    with Server(".", cwd=region) as server:
        assert server.settled()["result"]["status"] == "optimal"
        for path in paths:
            for request in [path.lstrip("/"), f"download/{path}", f"map/../../{path}", path.replace("/", "%2f")]:
                assert server.request(request)[0] == 404
            keys = PATH_KEYS if path == paths[0] else ["join", "baseline"]
            for key in [*keys, "scenario"]:
                server.set(key, path)
                assert_not_reached(server)
                server.act("undo")
            for key in keys:
                scenario = {"scenario.toml": f"{key} = '{path}'".encode()}
                assert server.drop(scenario)[0] == 200
                assert_not_reached(server)
                server.act("undo")
            listed = {"sites.csv": TOWNS, "scenario.toml": f"[[facilities]]\nfile = '{path}'".encode()}
            assert server.drop({"region.zip": zipped(listed)})[0] == 200
            assert_not_reached(server)
            server.act("undo")


def test_a_file_is_known_by_its_bare_name_and_nothing_is_written(region: Path):
    before = {path: path.read_bytes() for path in region.iterdir()}
    with Server(".", cwd=region) as server:
        assert server.drop({"../../sites.csv": TOWNS})[0] == 200
        state = server.settled()
        assert sorted(file["name"] for file in state["study"]["files"]) == ["scenario.toml", "sites.csv"]
        assert server.drop({"..": TOWNS})[0] == 400
        server.drop({"region.zip": zipped({"scenario.toml": b"", "sites.csv": TOWNS, "../out.csv": TOWNS})})
        assert [site["name"] for site in server.settled()["ground"]["sites"]] == ["Ash", "Birch"]
    assert {path: path.read_bytes() for path in region.parent.rglob("*") if path.is_file()} == before


def test_files_of_one_name_in_two_folders_are_kept_apart(region: Path):
    other = region.parent / "other"
    other.mkdir()
    (other / "sites.csv").write_bytes(TOWNS)
    (other / "what-if.toml").write_text("[sites]\nfile = 'sites.csv'\n")
    with Server(region, "--scenario", other / "what-if.toml") as server:
        assert [site["name"] for site in server.settled()["ground"]["sites"]] == ["Ash", "Birch"]


@pytest.mark.parametrize(("path", "length"), [("files", 600_000_000), ("action", 2_000_000)])
def test_too_much_is_refused_before_any_of_it_is_sent(server, path, length):
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        head = f"POST {server.root}{path} HTTP/1.1\r\nHost: 127.0.0.1:{server.port}\r\nContent-Length: {length}\r\n\r\n"
        connection.sendall(head.encode())
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_too_many_files_and_a_zip_that_would_be_too_large_are_refused(server):
    status, why = server.drop({f"{number}.csv": b"" for number in range(101)})
    assert status == 400 and b"100 files" in why
    archive = bytearray(zipped({"scenario.toml": b"", "sites.csv": TOWNS}))
    size_of_last = archive.rindex(b"PK\x01\x02") + 24
    archive[size_of_last : size_of_last + 4] = (2**31).to_bytes(4, "little")
    status, why = server.drop({"region.zip": bytes(archive)})
    assert status == 400 and b"500 MB" in why


def test_bad_files_and_requests_never_stop_it(server):
    for name in ["a.xlsx", "a.csv", "a.shp", "a.gpkg", "a.zip", "a.geojson", "a.kml", "a.toml"]:
        for content in [b"", b"PK\x03\x04" + bytes(range(256)), b"SQLite format 3\0" + bytes(200)]:
            assert server.drop({name: content})[0] == 200
            result = server.settled()["result"]
            assert result["status"] == ("optimal" if (name, content) == ("a.toml", b"") else "error")
            assert "a bug" not in json.dumps(result)
            server.act("undo")
    for body in [b"", b"{", b'{"do": "nothing"}', b'{"do": "add-plot", "at": [1e300, 1e300], "kind": "station"}']:
        assert server.request("action", body)[0] == server.request("files", body)[0] == 400
    for bytes_sent in [b"\xff\x00", f"GET {server.root}state?since=1 HTTP/1.1\r\nHost: 127.0.0.1".encode()]:
        with socket.create_connection(("127.0.0.1", server.port)) as connection:
            connection.sendall(bytes_sent)
    assert server.settled()["result"]["status"] == "optimal"


def test_a_link_gives_no_result_of_other_settings(server):
    revision = server.settled()["study"]["revision"]
    assert server.request(f"download/plan.json?revision={revision}")[0] == 200
    server.set("max-stations", "9")
    server.settled()
    assert server.request(f"download/plan.json?revision={revision}")[0] == 409


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_it_leaves_no_files_behind(tmp_path: Path, ending):
    with Server(cwd=tmp_path, env=os.environ | {"TMPDIR": str(tmp_path), "HOME": str(tmp_path)}) as server:
        server.drop({"towns.csv": TOWNS, "roads.osm.pbf": b"damaged"})
        assert "roads.osm.pbf" in json.dumps(server.settled()["result"])
        server.process.send_signal(ending)
        assert server.process.wait(60) in (4, -ending)
    assert list(tmp_path.iterdir()) == []


def test_a_missing_region_or_a_busy_port_is_an_error(server, tmp_path: Path):
    for arguments, words in [([tmp_path / "none"], "no such file"), (["--port", str(server.port)], "another --port")]:
        run = subprocess.run([COMMAND, "ui", "--no-open", *arguments], capture_output=True, text=True, timeout=60)
        assert (run.returncode, run.stdout) == (1, "") and words in run.stderr
