"""What the benchmarks of the web application share: a server of their own on loopback, and percentiles."""

import statistics
import tempfile
from contextlib import contextmanager

from stability_site.examples import example_files
from tests.support.server import running_site


@contextmanager
def site_with(name):
    """A fresh server with its workers, and the path of one example vessel on it."""
    with tempfile.TemporaryDirectory() as folder, running_site(folder, "--no-examples") as server:
        created = server.api.post("vessels/", files=[("file", entry) for entry in example_files(name).items()])
        created.raise_for_status()
        yield server, f"vessels/{created.json()['id']}"


def percentile(values, share):
    return statistics.quantiles(values, n=100, method="inclusive")[share - 1]


def spread(seconds):
    return f"median {1000 * percentile(seconds, 50):.0f} ms, 95th percentile {1000 * percentile(seconds, 95):.0f} ms"


def verdict(met):
    return "met" if met else "MISSED"
