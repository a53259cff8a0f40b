"""Backup and restore as real commands. With TEST_SERVICES=1 they cross between SQLite and PostgreSQL."""

import json
import os
import subprocess
import sys
from hashlib import sha256
from zipfile import ZipFile

import pytest

from calc_engine.formats.vessel_file import read_vessel, read_vessel_path, read_vessel_upload
from tests.releases import store
from tests.support.server import Server, environment, metacentre
from tests.support.services import new_database
from tests.support.trial_jobs import VARIABLES, Trial

RELEASES = sorted(path.parent for path in store.FOLDER.glob("*/backup.zip"))


def empty_database():
    return {"DATABASE_URL": new_database(os.environ["DATABASE_URL"])} if "DATABASE_URL" in os.environ else {}


def succeed(folder, *arguments, **variables):
    done = metacentre(folder, *arguments, **variables)
    assert done.returncode == 0, done.stderr
    return done.stdout


def contents(folder, **variables):
    """Every row, as Django's own serializer sees it."""
    command = [sys.executable, "-m", "django", "dumpdata", "--all", "--skip-checks"]
    command.append("--settings=stability_site.settings")
    rows = json.loads(subprocess.check_output(command, env=environment(folder, **variables)))
    return {(row["model"], row["pk"]): row["fields"] for row in rows if row["model"] != "sessions.session"}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    """The folder of a site on SQLite, with the backup that was taken while it ran."""
    folder = tmp_path_factory.mktemp("original")
    with Server(folder, "--no-examples", "--processes", 1, **VARIABLES) as server:
        store.fill(server)
        assert server.api.finished(Trial(folder / "trial").release().submit(server.api).json())["file_url"]
        succeed(folder, "backup", folder / "backup.zip")
    return folder


def test_every_row_and_byte_survives_there_and_back(original, tmp_path):
    expected = contents(original)
    filled = {table for table, _ in expected}
    assert {"vessels.storedfile", "vessels.auditevent", "jobs.jobfile", "accounts.token"} <= filled
    assert (original / "backup.zip").stat().st_mode & 0o077 == 0
    database = empty_database()
    succeed(tmp_path, "restore", original / "backup.zip", **database)
    if database:
        succeed(tmp_path, "backup", tmp_path / "again.zip", **database)
        succeed(tmp_path, "restore", tmp_path / "again.zip")
    assert contents(tmp_path) == expected


def test_restoring_never_overwrites(original):
    refused = metacentre(original, "restore", original / "backup.zip")
    assert refused.returncode == 2 and "already in use" in refused.stderr


def test_a_damaged_backup_restores_nothing_and_a_sound_one_can_follow(original, tmp_path):
    with ZipFile(original / "backup.zip") as sound, ZipFile(tmp_path / "damaged.zip", "w") as damaged:
        for name in sound.namelist():
            damaged.writestr(name, b"" if name == "tables/vessels.item.jsonl" else sound.read(name))
    database = empty_database()
    refused = metacentre(tmp_path, "restore", tmp_path / "damaged.zip", **database)
    assert refused.returncode == 2 and "damaged" in refused.stderr
    succeed(tmp_path, "restore", original / "backup.zip", **database)


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_what_an_earlier_release_stored_still_opens(release, tmp_path):
    [condition] = json.loads(succeed(tmp_path, "calc", release / "vessel.zip", "--json"))["conditions"]
    assert condition["displacement"] == pytest.approx(store.DISPLACEMENT)
    with ZipFile(release / "examples.zip") as examples:
        assert [bool(read_vessel(examples.read(name)).conditions) for name in examples.namelist()] == [True] * 4

    database = empty_database()
    succeed(tmp_path, "restore", release / "backup.zip", **database)
    password = succeed(tmp_path, "reset-password", **database).strip()
    with Server(tmp_path, "--web-only", password=password, **database) as server:
        [vessel] = server.api.get("vessels/").json()["results"]
        exported = read_vessel_upload(server.api.get(f"vessels/{vessel['id']}/export/").content, "vessel.zip", {})
        stored = read_vessel_path(release / "vessel.zip")
        assert (exported.vessel, dict(exported.files)) == (stored.vessel, dict(stored.files))
        [booklet] = server.api.get("booklets/").json()["results"]
        pdf = server.api.get(f"{booklet['url']}pdf/").content
        assert (booklet["state"], sha256(pdf).hexdigest()) == (
            "issued",
            (release / "booklet.sha256").read_text().strip(),
        )
        assert store.fill(server) > vessel["id"]  # new rows do not collide with the restored ones
