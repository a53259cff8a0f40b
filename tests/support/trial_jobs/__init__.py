"""Jobs for testing the queue with real processes. They leave their traces as files in a folder of the test's."""

import os
import time
from pathlib import Path

# For a `metacentre` command that should know these jobs.
SETTINGS = {"DJANGO_SETTINGS_MODULE": "tests.support.server_settings", "PYTHONPATH": str(Path(__file__).parents[3])}
# For one that should also give up on a silent worker sooner than usual.
VARIABLES = SETTINGS | {"METACENTRE_JOB_LEASE": "3"}


class Trial:
    """One job, which waits in its handler until it is released."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)

    def note(self, event):
        with (self.folder / event).open("a") as file:
            file.write(f"{os.getpid()}\n")

    def processes(self, event):
        """The process id of each time that the job `started`, or `saved` its outcome."""
        path = self.folder / event
        return [int(line) for line in path.read_text().split()] if path.exists() else []

    def release(self):
        self.note("released")
        return self

    def hold(self, run):
        self.note("started")
        while not self.processes("released"):
            run.progress(0.5, "Held")
            time.sleep(0.05)

    def submit(self, api, queue="short", parts=0, **options):
        return api.post("trials/", json={"folder": str(self.folder), "queue": queue, "parts": parts}, **options)
