"""The same work by release 1.0.0 and by this checkout, in one run, with the ratios reached.

Both are driven from outside, by their command and over REST, on the release's own example files. Each has its kernel
compiled beforehand, and every row starts from empty folders. It needs two free cores for ten minutes.
"""

import argparse
import os
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import yaml

from benchmarks import installs, live_edit, subdivision
from benchmarks.serving import percentile, verdict
from calc_engine.formats.vessel_file import write_vessel_zip
from tests.support.server import Server, environment


@dataclass
class Trial:
    """One program at one row. `folder` is empty at first, and takes all that it stores."""

    python: list[str]
    folder: Path
    examples: Path

    @property
    def program(self):
        return [*self.python, "-m", "stability_site.cli"]

    @property
    def variables(self):
        return {"METACENTRE_CACHE": str(self.folder / "cache")}

    def run(self, *arguments):
        """Seconds, for the whole process."""
        variables = environment(self.folder, **self.variables)
        start = time.perf_counter()
        done = subprocess.run([*self.program, *arguments], env=variables, cwd=self.folder, capture_output=True)
        assert done.returncode == 0, done.stderr.decode()
        return time.perf_counter() - start

    @contextmanager
    def site(self):
        with Server(self.folder, "--no-examples", "--processes", 2, program=self.program, **self.variables) as server:
            yield server

    def example(self, name):
        vessel = self.examples / f"{name}.yaml"
        hull = self.examples / yaml.safe_load(vessel.read_text())["hull"]["file"]
        return {path.name: path.read_bytes() for path in (vessel, hull)}


def upload(server, files):
    created = server.api.post("vessels/", files=[("file", entry) for entry in files.items()])
    created.raise_for_status()
    return f"vessels/{created.json()['id']}"


def job_seconds(server, route):
    start = time.perf_counter()
    job = server.api.finished(server.api.post(route, json={}).json())
    assert job["state"] == "succeeded", job
    return time.perf_counter() - start


def booklet(name, trial):
    return trial.run("booklet", trial.examples / f"{name}.yaml", "--output", "booklet.pdf")


def new_draft(trial):
    with trial.site() as server:
        vessel = upload(server, trial.example("general_cargo"))
        job_seconds(server, f"{vessel}/booklets/")
        route = f"{vessel}/conditions/{server.api.get(f'{vessel}/conditions/').json()['results'][0]['id']}/"
        stored = server.api.get(route)
        items = stored.json()["items"]
        max(items, key=lambda item: item["mass"])["mass"] -= 10
        server.api.patch(route, json={"items": items}, headers={"If-Match": stored.headers["ETag"]}).raise_for_status()
        return job_seconds(server, f"{vessel}/booklets/")


def study(server, files, slug):
    """A first copy of the vessel warms the workers. The second shares no stored answer with it."""
    return [job_seconds(server, f"{upload(server, files)}/studies/{slug}/") for _ in range(2)][-1]


def damage_matrix(trial):
    with trial.site() as server:
        return study(server, trial.example("product_tanker"), "damage")


def index(trial):
    with trial.site() as server:
        return study(server, {"index.zip": write_vessel_zip(subdivision.snapshot())}, "subdivision")


def second_calc(trial):
    sofia = Path(os.environ["REFERENCE_DATA"], "sofia", "vessel.yaml").resolve()
    return [trial.run("calc", sofia, "--json") for _ in range(2)][-1]


def live(trial):
    with trial.site() as server:
        return percentile(live_edit.timings(server, upload(server, trial.example("product_tanker")))[0], 95)


def box(trial):
    return statistics.median(trial.run("calc", installs.ROOT / "tests/cases/barge.yaml", "--json") for _ in range(5))


ROWS = {
    "cargo": ("`metacentre booklet`, from nothing: cargo ship", 4, partial(booklet, "general_cargo")),
    "ferry": ("The same: ferry", 4, partial(booklet, "ferry")),
    "tanker": ("The same: tanker", 6, partial(booklet, "product_tanker")),
    "draft": ("A new draft of the cargo ship on the site, after one condition has changed", 10, new_draft),
    "damage": ("The tanker's damage matrix, on the site", 4, damage_matrix),
    "index": ("Subdivision index of 2,132 floodings with the minimum GM, on the site", 4, index),
    "sofia": ("A second `calc` of Sofia", 5, second_calc),
    "live": ("Live edit of the tanker, 95th percentile", 3, live),
    "box": ("`calc` of a box, whole process", 2, box),
}


def print_row(title, target, theirs, ours, note=""):
    def shown(seconds):
        return f"{seconds:.3g} s" if seconds >= 0.5 else f"{1000 * seconds:.3g} ms"

    ratio = theirs / ours
    cells = (
        title,
        shown(theirs) + note,
        shown(ours),
        f"{ratio:.{ratio < 100:d}f}",
        f"{target}, {verdict(ratio >= target)}",
    )
    print(f"| {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)} and curve (default: all)")
    wanted = parser.parse_args().rows or [*ROWS, "curve"]
    if unknown := set(wanted) - {*ROWS, "curve"}:
        parser.error(f"there is no row named {', '.join(unknown)}")
    if {"sofia", "curve"} & set(wanted) and "REFERENCE_DATA" not in os.environ:
        parser.error("the rows sofia and curve need REFERENCE_DATA, which names the folder of public hulls")
    if "curve" in wanted:
        from benchmarks import gz_curve  # It needs the `benchmark` extra.
    pythons = installs.release(), installs.checkout()
    with tempfile.TemporaryDirectory() as folder:
        examples = Path(folder, "examples")
        for python in pythons:
            subprocess.run([*python, "-c", "import calc_engine; calc_engine.warm_up()"], cwd=folder, check=True)
        Trial(pythons[0], Path(folder), examples).run("examples", examples)
        print("| Work | Release 1.0.0 | Now | Times as fast | Target |\n|---|---|---|---|---|")
        for title, target, work in (ROWS[name] for name in wanted if name in ROWS):
            trials = (Trial(python, Path(tempfile.mkdtemp(dir=folder)), examples) for python in pythons)
            print_row(title, target, *map(work, trials))
    if "curve" in wanted:
        _, ours, _, peer, _ = gz_curve.timings()
        print_row("Bare GZ curve of DTMB 5415", 200, peer, ours, " by NavalToolbox")


if __name__ == "__main__":
    main()
