"""The package as others get it, away from this checkout. Only its dependencies are borrowed from here."""

import re
import shutil
import subprocess
import sys
import sysconfig
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from pypdf import PdfReader

from tests.support.server import Server, environment

ROOT = Path(__file__).parents[1]
PACKAGES = ("calc_engine", "stability_site")
FOLDERS = ("templates", "static")
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
OFFLINE = ["--no-deps", "--no-index", "--no-build-isolation"]
# One small module shows that the kernel compiles, and is kept, where it is installed.
LEFT_TO_COMPILE = Path("calc_engine/geometry/tree.py")


def run(*command, cwd, **options):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def files_in(folder, names):
    files = (path for name in names for path in (folder / name).rglob("*") if path.is_file())
    return {path.relative_to(folder) for path in files if "__pycache__" not in path.parts}


def borrow_compiled_kernel(installed, but):
    """Numba trusts its cache while the source is unchanged, which some versions judge by its time."""
    for cached in ROOT.glob("calc_engine/**/__pycache__/*.nb[ic]"):
        source = cached.parent.with_name(f"{cached.name.partition('.')[0]}.py")
        if source.exists() and source.relative_to(ROOT) != but:
            shutil.copystat(source, installed / source.relative_to(ROOT))
            shutil.copy(cached, installed / cached.relative_to(ROOT))


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """A repository of the files as they now stand, committed or not."""
    folder = tmp_path_factory.mktemp("repository")
    for name in (*PACKAGES, *FOLDERS):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    for path in (ROOT / "pyproject.toml", ROOT / ".gitignore", *ROOT.glob("README.md"), *ROOT.glob("LICEN*")):
        shutil.copy(path, folder)
    git = ["git", "-c", "user.name=Tests", "-c", "user.email=tests@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "--message", "All"]):
        run(*git, *arguments, cwd=folder)
    return folder


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_install_serves_the_site_and_makes_a_booklet(source, repository, tmp_path):
    target = f"git+{repository.as_uri()}"
    if source == "wheel":
        run(*PIP, "wheel", *OFFLINE, repository, cwd=tmp_path)
        [target] = tmp_path.glob("*.whl")
    run(sys.executable, "-m", "venv", "--without-pip", "venv", cwd=tmp_path)
    programs = tmp_path / "venv" / "bin"
    [installed] = tmp_path.glob("venv/lib/*/site-packages")
    (installed / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(*PIP, "--python", programs / "python", "install", *OFFLINE, "--ignore-installed", target, cwd=tmp_path)
    inside = {"stability_site" / path for path in files_in(repository, FOLDERS)}
    assert files_in(installed, (*PACKAGES, *FOLDERS)) == files_in(repository, PACKAGES) | inside
    where = run(programs / "python", "-c", "import calc_engine; print(calc_engine.__file__)", cwd=tmp_path)
    assert Path(where.strip()).is_relative_to(installed)
    borrow_compiled_kernel(installed, but=LEFT_TO_COMPILE if source == "wheel" else None)

    metacentre = programs / "metacentre"
    with Server(tmp_path, "--no-examples", "--processes", 1, program=[metacentre]) as server:
        assert server.session.get(f"{server.url}/healthz").status_code == 200
        page = server.session.get(server.url)
        addresses = re.findall(r'"(/static/[^"]+)"', page.text)
        assert page.status_code == 200 and "/static/plotly/plotly.min.js" in addresses
        assert [address for address in addresses if not server.session.head(server.url + address).ok] == []
    assert list((installed / LEFT_TO_COMPILE.parent).glob(f"__pycache__/{LEFT_TO_COMPILE.stem}.*.nbi"))

    shutil.copy(ROOT / "tests" / "cases" / "barge.yaml", tmp_path)
    run(metacentre, "booklet", "barge.yaml", "-o", "barge.pdf", cwd=tmp_path, env=environment(tmp_path))
    pages = PdfReader(tmp_path / "barge.pdf").pages
    assert len(pages) > 5 and "barge" in pages[0].extract_text().lower()


def test_every_dependency_is_pinned_to_a_version_that_it_allows():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    pins = {canonicalize_name(name): version for name, version in (line.split("==") for line in lines)}
    extras = project["optional-dependencies"]
    for wanted in map(Requirement, project["dependencies"] + extras["cad"] + extras["test"]):
        assert pins[canonicalize_name(wanted.name)] in wanted.specifier
