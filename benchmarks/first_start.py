"""A first start with nothing compiled: how soon the site is ready, and how soon an example has its booklet."""

import tempfile
import time
from pathlib import Path

from benchmarks.serving import verdict
from tests.support.server import Server

TARGET = 60


def main():
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        with Server(folder, NUMBA_CACHE_DIR=str(Path(folder, "numba"))) as server:
            print(f"Ready to work in after {time.perf_counter() - start:.0f} s")
            (draft,) = (job for job in server.api.get("jobs/").json()["results"] if job["kind"] == "booklet")
            # Not with `?wait=`, which would take it out of the background.
            while not draft["finished_at"]:
                time.sleep(0.25)
                draft = server.api.get(draft["url"]).json()
            seconds = time.perf_counter() - start
            assert draft["state"] == "succeeded", draft
            print(f"The booklet is there after {seconds:.0f} s (target {TARGET} s): {verdict(seconds < TARGET)}")


if __name__ == "__main__":
    main()
