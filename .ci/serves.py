"""Checks that an installed command, which is the argument, serves the live map: its page, its script and a plan."""

import json
import subprocess
import sys
import urllib.request

with subprocess.Popen([sys.argv[1], "ui", "--no-open"], stdout=subprocess.PIPE, text=True) as server:
    try:
        assert server.stdout
        address = server.stdout.readline().strip()
        fetch = urllib.request.build_opener(urllib.request.ProxyHandler({})).open
        assert b'src="main.js"' in fetch(address, timeout=60).read()
        assert b"drawMap" in fetch(address + "main.js", timeout=60).read()
        state = json.load(fetch(address + "state", timeout=60))
        while state["work"]:
            state |= json.load(fetch(f"{address}state?since={state['version']}", timeout=60))
        assert state["result"]["status"] == "optimal"
    finally:
        server.terminate()
print("It serves the live map")
