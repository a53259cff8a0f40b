"""The product as real processes."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from functools import cached_property
from pathlib import Path
from urllib.parse import urljoin

import requests

from tests.support.services import Redis, eventually, new_database

METACENTRE = [sys.executable, "-m", "stability_site.cli"]


def environment(folder, **variables):
    """For a command that keeps its data in `folder`, whatever the tests themselves are using."""
    inherited = {name: value for name, value in os.environ.items() if name not in ("DATABASE_URL", "REDIS_URL")}
    return {**inherited, "METACENTRE_DATA": str(Path(folder, "data")), **variables}


def metacentre(folder, *arguments, **variables):
    """Run a command to its end."""
    command = [*METACENTRE, *map(str, arguments)]
    return subprocess.run(command, env=environment(folder, **variables), capture_output=True, text=True)


class Command:
    """A `metacentre` command that runs until it is stopped."""

    def __init__(self, folder, *arguments, program=METACENTRE, **variables):
        Path(folder).mkdir(parents=True, exist_ok=True)
        self.log_path = Path(folder, "output.log")
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(
                [*program, *map(str, arguments)],
                env=environment(folder, **variables),
                cwd=folder,
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    @property
    def log(self):
        return self.log_path.read_text()

    def wait_for(self, pattern):
        def printed():
            assert self.process.poll() is None, self.log
            return re.search(pattern, self.log)

        return eventually(printed, seconds=600)

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.stop()


class Api(requests.Session):
    """A REST client that takes addresses relative to /api/v1/."""

    def __init__(self, site, token):
        super().__init__()
        self.trust_env = False
        self.base = f"{site}/api/v1/"
        self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method, url, **options):
        return super().request(method, urljoin(self.base, url), **{"timeout": 120, **options})

    def finished(self, job):
        """The job, once it has ended."""

        def ended():
            latest = self.get(f"jobs/{job['id']}/", params={"wait": 5}).json()
            return latest if latest["finished_at"] else None

        return eventually(ended, seconds=300)


class Server(Command):
    """`metacentre serve` on a free port. `url` has no closing slash."""

    username = "admin"

    def __init__(self, folder, *arguments, password=None, **options):
        super().__init__(folder, "serve", "--port", 0, *arguments, **options)
        try:
            self.url = self.wait_for(r"Metacentre is at (\S+)/ ")[1]
            self.password = password or re.search(r"Password: (\S+)", self.log)[1]
        except BaseException:
            self.stop()
            raise

    @cached_property
    def session(self):
        """A `requests` session that has signed in as the administrator."""
        session = requests.Session()
        session.trust_env = False
        session.get(f"{self.url}/sign-in/")
        form = {"username": self.username, "password": self.password}
        form["csrfmiddlewaretoken"] = session.cookies["csrftoken"]
        assert session.post(f"{self.url}/sign-in/", form, allow_redirects=False).status_code == 302
        session.headers["X-CSRFToken"] = session.cookies["csrftoken"]
        return session

    @cached_property
    def token(self):
        return self.session.post(f"{self.url}/api/v1/account/tokens/", json={"name": "tests"}).json()["secret"]

    @cached_property
    def api(self):
        return Api(self.url, self.token)


@contextmanager
def running_site(folder, *arguments, **variables):
    """A server with its workers, on PostgreSQL and Redis when the tests themselves are."""
    with ExitStack() as stack:
        if "DATABASE_URL" in os.environ:
            broker = Redis()
            stack.callback(broker.stop)
            variables |= {"DATABASE_URL": new_database(os.environ["DATABASE_URL"]), "REDIS_URL": broker.url}
        yield stack.enter_context(Server(folder, *arguments, **variables))
