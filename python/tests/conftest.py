import subprocess
import sys

import pytest


@pytest.fixture
def command():
    """Runs the command that the package holds."""

    def run(*words):
        line = [sys.executable, "-m", "wasteloc", *map(str, words)]
        return subprocess.run(line, capture_output=True, encoding="utf-8", check=False)

    return run
