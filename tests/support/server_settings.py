"""The product's settings, with jobs that a test can hold and release, and less the waits that no test needs."""

from stability_site.settings import *  # noqa: F403
from stability_site.settings import DATABASES, INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.support.trial_jobs"]
ROOT_URLCONF = "tests.support.trial_jobs.urls"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # Waiting for the disk guards against a power failure. A killed process loses nothing either way.
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
