import gc
import os
from contextlib import ExitStack
from pathlib import Path

import pytest
from django.core.cache import cache
from django.test import Client
from rest_framework.test import APIClient

from stability_site.accounts.models import Token
from stability_site.jobs.runner import run_queued
from tests.support.server import running_site
from tests.support.trial_jobs import SETTINGS

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
    os.environ.setdefault(variable, "1")
# Commands that the tests start must run with the product's own settings.
os.environ.pop("DJANGO_SETTINGS_MODULE", None)

# As in the server: the modules, and here the tests too, stay for good, and are not worth searching for garbage.
gc.set_threshold(100_000)

# The last minutes keep every core busy only if no long file is left for them.
SLOW_FILES = (
    "test_every_door", "test_backup", "test_installed", "test_who_may", "test_review", "test_openapi",
    "test_current_means_fresh", "test_nothing_lost", "test_reference_hulls", "test_recheck", "test_safe_limits",
    "test_guided_limits",
)  # fmt: skip
_serving, _servers = ExitStack(), []


def pytest_collection_modifyitems(items):
    """First the files that share the server, which can then be stopped, and next the slow ones."""
    served = {item.path for item in items if "server" in item.fixturenames}
    places = {name: place for place, name in enumerate(SLOW_FILES)}
    items.sort(key=lambda item: (item.path not in served, places.get(item.path.stem, len(places))))


@pytest.hookimpl(trylast=True)
def pytest_runtest_teardown(nextitem):
    """Even idle, its workers take a twentieth of a core."""
    if nextitem is None or "server" not in nextitem.fixturenames:
        _serving.close()


def pytest_collection_finish():
    gc.freeze()


def pytest_unconfigure():
    _serving.close()
    gc.unfreeze()  # or manifold3d reports the cached solids as leaked


@pytest.fixture(scope="session")
def reference_data():
    """The folder of public hulls, which are other people's work and so not part of this repository."""
    folder = os.environ.get("REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("REFERENCE_DATA does not name the folder of reference hulls")
    return Path(folder)


@pytest.fixture
def make_user(db, django_user_model):
    cache.clear()  # the API's rate limit counts by user id, and ids are used again

    def make(username, **fields):
        return django_user_model.objects.create_user(username, password="a test password", **fields)

    return make


@pytest.fixture
def user(make_user):
    """An ordinary person, not an administrator."""
    return make_user("designer")


@pytest.fixture
def client_for(db):
    def make(user):
        client = Client()
        client.force_login(user)
        return client

    return make


@pytest.fixture
def api_for(db):
    def make(user):
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Bearer {Token.issue(user, 'tests')[1]}")
        return client

    return make


@pytest.fixture
def signed_in(client_for, user):
    """A browser session of `user`."""
    return client_for(user)


@pytest.fixture
def api(api_for, user):
    """A REST client with a token of `user`."""
    return api_for(user)


@pytest.fixture
def run_jobs(db):
    """Call it to run every queued job in this process. An unexpected exception in a handler is raised."""
    return lambda: run_queued(raise_errors=True)


@pytest.fixture
def server(tmp_path_factory):
    """The real web server and workers, with no vessels to begin with. Tests that follow one another share it."""
    if not _servers:
        site = running_site(tmp_path_factory.mktemp("server"), "--no-examples", **SETTINGS)
        _servers.append(_serving.enter_context(site))
        _serving.callback(_servers.clear)
    return _servers[0]
