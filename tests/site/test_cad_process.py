"""The process that reads a CAD file ends with the job that started it."""

import subprocess
import sys

import psutil
import pytest

from calc_engine.errors import InputError
from calc_engine.formats import ceilings
from calc_engine.formats.hulls import cad
from stability_site.imports import geometry
from stability_site.jobs import services as jobs
from stability_site.jobs.models import State
from tests.support.services import eventually
from tests.support.vessels import case_vessel

# More than a pipe holds, so that a process which does not read it leaves the writer waiting.
STEP = b"ISO-10303-21;\n" + b" " * 500_000 + b"END-ISO-10303-21;"


@pytest.fixture
def children(monkeypatch):
    """Stands in for a reader that stalls."""
    started = []

    def start(command, **options):
        started.append(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"], **options))
        return started[-1]

    monkeypatch.setattr(cad, "Popen", start)
    return started


def test_cancelling_an_import_stops_its_process(user, run_jobs, children, monkeypatch):
    draft = geometry.upload(case_vessel(user), user, "hull.stp", STEP, "hull")
    start = cad.Popen

    def start_and_cancel(*arguments, **options):
        child = start(*arguments, **options)
        jobs.cancel(draft.job)
        return child

    monkeypatch.setattr(cad, "Popen", start_and_cancel)
    run_jobs()
    draft.refresh_from_db()
    assert [child.returncode for child in children] == [-9]
    assert (draft.job.state, draft.preview) == (State.CANCELLED, None)


def test_a_reader_that_stalls_is_stopped_at_the_limit(children, monkeypatch):
    monkeypatch.setattr(ceilings, "CAD_SECONDS", 0)
    with pytest.raises(InputError, match="took more than 0 s"):
        cad.tessellate(STEP, "STEP")
    assert [child.returncode for child in children] == [-9]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells a process of its parent's death")
def test_a_worker_that_is_killed_takes_the_process_with_it():
    script = "import subprocess, sys; subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL)"
    with subprocess.Popen([sys.executable, "-c", script, *cad.COMMAND, "STEP"], stdin=subprocess.PIPE) as worker:
        (child,) = eventually(psutil.Process(worker.pid).children)
        # It has moved its standard output, and waits for a file that does not come.
        eventually(lambda: child.status() == psutil.STATUS_SLEEPING and child.num_fds() > 3)
        worker.kill()

        def ended():
            try:
                return child.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True

        assert eventually(ended, seconds=10)
