"""Installed from a git URL, which builds the wheel, and run far from the checkout."""

import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

import pytest

from tests.processes import ROOT, Program
from tests.shared import unavailable

pytestmark = pytest.mark.process
PACKAGES = ("cmms", "directories", "repaircards", "calculations")


def files_of(root):
    found = (path for package in PACKAGES for path in (root / package).rglob("*"))
    return {path.relative_to(root) for path in found if path.is_file() and "__pycache__" not in path.parts}


def test_the_installed_product_has_every_file_and_serves_its_pages(tmp_path):
    if not shutil.which("git"):
        unavailable("git is not on PATH")
    source, installed = tmp_path / "source", tmp_path / "installed"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.com"]
    for step in (["init", "-q"], ["add", "."], ["commit", "-qm", "Snapshot"]):
        subprocess.run([*git, *step], check=True)
    pip = [sys.executable, "-m", "pip", "install", "-q", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([*pip, "--target", installed, f"git+{source.as_uri()}"], check=True)
    assert files_of(installed) == files_of(ROOT)
    assert list((installed / "bin").glob("cmms*"))

    program = Program(tmp_path / "data", cwd=installed)
    origin = program("shell", "-v", "0", "-c", "import cmms; print(cmms.__file__)")
    assert Path(origin.strip()).is_relative_to(installed)
    with program.serving() as site:
        assert "Create the admin" in urllib.request.urlopen(site.url).read().decode()
        assert "--accent" in urllib.request.urlopen(f"{site.url}/static/cmms/tokens.css").read().decode()
