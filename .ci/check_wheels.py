"""Resolve the dependencies from wheels alone, for Windows and both Macs, on each Python."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from quickstart import VERSIONS  # noqa: E402

PLATFORMS = ("x86_64-pc-windows-msvc", "aarch64-apple-darwin", "x86_64-apple-darwin")


def failure(case: tuple[str, str]) -> str:
    version, platform = case
    command = [
        sys.executable,
        "-m",
        "uv",
        "pip",
        "compile",
        "--quiet",
        "--only-binary=:all:",
        "--no-binary=textgrid",
    ]
    command += [
        "--python-version",
        version,
        "--python-platform",
        platform,
        str(ROOT / "pyproject.toml"),
    ]
    result = subprocess.run(
        command,
        capture_output=True,
        text=True,
        env=os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"},
    )
    return f"Python {version} on {platform}: {result.stderr.strip()}" if result.returncode else ""


cases = [
    case for case in product(VERSIONS, PLATFORMS) if case != ("3.14", PLATFORMS[2])
]  # numba has left Intel Macs
failures = list(filter(None, ThreadPoolExecutor(4).map(failure, cases)))
print(f"{len(cases) - len(failures)} of {len(cases)} systems resolve from wheels")
sys.exit("\n".join(failures) or None)
