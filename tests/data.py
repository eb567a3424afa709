"""Where tests find their inputs."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
RELEASE_1_FILES = ROOT / "tests" / "compatibility" / "release-1.0.0"
RELEASE_1_1_FILES = ROOT / "tests" / "compatibility" / "release-1.1.0"
CASES = ROOT / "tests" / "cases"
LISTS = ROOT / "tests" / "lists"
PUBLIC_DATA = Path(os.environ.get("MERGEPOINT_DATA") or ROOT.parent / "shared" / "data")

needs_public_data = pytest.mark.skipif(
    not PUBLIC_DATA.is_dir(), reason="no public data: see docs/reference/public-data.md"
)
