"""The site's settings, kept away from any real data folder, cache, database or queue.

With TEST_SERVICES=1 the tests start PostgreSQL and Redis of their own, and use those.
"""

import atexit
import os
import shutil
import tempfile

os.environ["METACENTRE_DATA"] = tempfile.mkdtemp(prefix="metacentre-tests-")
atexit.register(shutil.rmtree, os.environ["METACENTRE_DATA"], ignore_errors=True)
os.environ["METACENTRE_CACHE"] = os.path.join(os.environ["METACENTRE_DATA"], "cache")
for variable in ("DATABASE_URL", "REDIS_URL", "METACENTRE_HTTPS", "METACENTRE_CACHE_MB"):
    os.environ.pop(variable, None)

if os.environ.get("TEST_SERVICES") == "1":
    from tests.support.services import Postgres, Redis

    for variable, service in (("DATABASE_URL", Postgres), ("REDIS_URL", Redis)):
        started = service()
        atexit.register(started.stop)
        os.environ[variable] = started.url

from stability_site.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Looking files up on demand spares each test client a scan of every static folder.
WHITENOISE_AUTOREFRESH = True
