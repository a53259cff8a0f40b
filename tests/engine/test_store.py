"""The store on disk: what it keeps, what it lets go and what it does not believe."""

import errno
import multiprocessing
import os
import time
from pathlib import Path

import pytest
from django.conf import settings

from calc_engine import store as module
from calc_engine.errors import InputError
from calc_engine.store import Store, store

FORK = multiprocessing.get_context("fork")


@pytest.fixture
def kept(tmp_path):
    return Store(tmp_path / "cache", 10 * 4096)


def entries(kept):
    return list(kept.folder.glob("*.entry"))


def test_an_entry_is_made_once_and_leaves_nothing_else_behind(kept):
    assert kept.fetch("a", lambda: b"first") == b"first"
    assert Store(kept.folder, kept.most_bytes).fetch("a", lambda: b"second") == b"first"
    assert kept.get("b") is None
    assert sorted(path.suffix for path in kept.folder.iterdir()) == ["", ".entry"]


def put_another_in_its_place(path, kept):
    kept.put("b", b"other bytes")
    next(other for other in entries(kept) if other != path).replace(path)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda path, kept: path.write_bytes(path.read_bytes()[:-1]),
        lambda path, kept: path.write_bytes(path.read_bytes() + b"!"),
        lambda path, kept: path.write_bytes(path.read_bytes().replace(b"stored", b"Stored")),
        lambda path, kept: path.write_bytes(b""),
        lambda path, kept: path.write_bytes(b"Another program's file, which is longer than a seal is."),
        lambda path, kept: path.chmod(0o666),
        lambda path, kept: (path.unlink(), os.mkfifo(path)),
        put_another_in_its_place,
    ],
)
def test_a_spoilt_entry_is_made_again(kept, spoil):
    kept.put("a", b"stored")
    spoil(*entries(kept), kept)
    assert kept.fetch("a", lambda: b"fresh") == b"fresh"
    assert kept.get("a") == b"fresh"


def test_another_users_entry_is_not_believed(kept, monkeypatch):
    kept.put("a", b"stored")
    monkeypatch.setattr(os, "geteuid", lambda: os.getuid() + 1)
    assert kept.get("a") is None


def test_the_least_recently_used_go_first_and_other_files_stay(kept):
    kept.put("in use", b"x")
    (kept.folder / "thesis.entry").write_bytes(bytes(100_000))
    for number in range(30):
        kept.put(str(number), bytes(4000))
        assert kept.get("in use") == b"x"
        assert len(entries(kept)) - 1 <= 10
    left = [number for number in range(30) if kept.get(str(number))]
    assert len(left) >= 7 and left == list(range(30))[-len(left) :]
    assert (kept.folder / "thesis.entry").exists()


def test_the_bound_outlasts_a_damaged_total_and_an_entry_too_large(kept):
    for number in range(30):
        kept.put(str(number), b"x")
        (kept.folder / "metacentre-bytes-used").write_bytes(b"0")
    assert kept.fetch("large", lambda: bytes(50_000)) == bytes(50_000)
    assert 7 <= len(entries(kept)) <= 10 and kept.get("large") is None


def test_processes_that_want_the_same_entry_make_it_once(kept):
    made, start = FORK.Value("i", 0), FORK.Barrier(3)

    def make():
        with made.get_lock():
            made.value += 1
        time.sleep(0.2)
        return b"dear"

    def ask():
        start.wait()
        assert kept.fetch("a", make) == b"dear"

    processes = [FORK.Process(target=ask) for _ in range(3)]
    for step in ("start", "join"):
        for process in processes:
            getattr(process, step)()
    assert [process.exitcode for process in processes] == [0, 0, 0] and made.value == 1


def test_a_maker_that_dies_or_fails_holds_nobody_up(kept):
    dying = FORK.Process(target=kept.fetch, args=("a", lambda: os._exit(1)))
    dying.start()
    dying.join()
    with pytest.raises(FileNotFoundError):
        kept.fetch("a", (kept.folder / "missing").read_bytes, waiting=pytest.fail)
    assert kept.fetch("a", lambda: b"made", waiting=lambda: pytest.fail("waited")) == b"made"


def test_waiting_can_be_cancelled_and_does_not_last_for_ever(kept, monkeypatch):
    with kept.claim("a"):
        with pytest.raises(ZeroDivisionError):
            kept.fetch("a", lambda: b"made", waiting=lambda: 1 / 0)
        monkeypatch.setattr(module, "PATIENCE", 0.01)
        assert kept.fetch("a", lambda: b"made") == b"made"


def test_a_folder_that_cannot_be_made_is_done_without(tmp_path):
    (tmp_path / "file").touch()
    assert Store(tmp_path / "file" / "cache", 2**20).fetch("a", lambda: b"made") == b"made"


@pytest.mark.parametrize(("call", "code"), [("pwrite", errno.ENOSPC), ("replace", errno.EROFS), ("utime", errno.EROFS)])
def test_a_full_or_read_only_folder_still_gives_what_it_has(kept, monkeypatch, call, code):
    def refuse(*arguments, **options):
        raise OSError(code, os.strerror(code))

    kept.put("old", b"stored")
    monkeypatch.setattr(os, call, refuse)
    assert kept.fetch("new", lambda: b"made") == b"made"
    assert kept.get("old") == b"stored"
    assert sorted(path.suffix for path in kept.folder.iterdir()) == ["", ".entry"]


def test_the_environment_chooses_the_folder_and_size(monkeypatch, tmp_path):
    assert store().folder.is_relative_to(os.environ["METACENTRE_DATA"])  # the tests' own
    monkeypatch.delenv("METACENTRE_CACHE")
    assert store() == Store(settings.DATA_FOLDER / "cache", 2**30)
    monkeypatch.setattr(module, "_usual_folder", None)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setenv("METACENTRE_CACHE_MB", "3")
    assert store() == Store(tmp_path / "metacentre", 3 * 2**20)
    monkeypatch.setenv("METACENTRE_CACHE", "elsewhere")
    assert store().folder == Path("elsewhere")
    monkeypatch.setenv("METACENTRE_CACHE_MB", "1 GB")
    with pytest.raises(InputError, match="whole number of megabytes"):
        store()


@pytest.mark.parametrize(("name", "value"), [("METACENTRE_CACHE", "off"), ("METACENTRE_CACHE_MB", "0")])
def test_switched_off_it_touches_no_folder(monkeypatch, tmp_path, name, value):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("METACENTRE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv(name, value)
    assert [store().fetch("a", lambda made=made: made) for made in (b"first", b"second")] == [b"first", b"second"]
    assert not list(tmp_path.iterdir())
