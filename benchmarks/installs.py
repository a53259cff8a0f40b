"""This checkout and release 1.0.0, each as a command that a benchmark can run."""

import compileall
import subprocess
import sys
import tarfile
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "2d2b347"
FOLDER = ROOT / "build" / f"release-{RELEASE}"


def release():
    """Installed once, in an environment of its own, with the versions of its libraries that it was released with."""
    python, installed = FOLDER / "bin" / "python", FOLDER / "installed"
    if not installed.exists():
        print(f"Installing release 1.0.0 in {FOLDER}", file=sys.stderr)
        venv.create(FOLDER, clear=True, with_pip=True)
        with tempfile.TemporaryDirectory() as source:
            archive = Path(source, "source.tar")
            subprocess.run(["git", "archive", "--output", archive, RELEASE], cwd=ROOT, check=True)
            with tarfile.open(archive) as files:
                files.extractall(source, filter="data")
            install = [python, "-I", "-m", "pip", "install", "--quiet", "--constraint", "requirements.txt", "."]
            subprocess.run(install, cwd=source, check=True)
        installed.touch()
    return [str(python), "-I"]


def checkout():
    """With its bytecode written, as that of an install is."""
    for package in ("calc_engine", "stability_site"):
        compileall.compile_dir(ROOT / package, quiet=1)
    return [sys.executable]
