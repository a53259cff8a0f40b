"""Bytes kept on disk by key, for every process of one user. Nothing depends on it but speed.

A key must name all that its bytes depend on, the code that made them included. An entry carries a hash of its key and
its bytes, so one that is damaged, cut short, renamed or another program's counts as missing.
"""

import hashlib
import os
import re
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from stat import S_ISREG

from calc_engine.errors import InputError

if sys.platform != "win32":
    import fcntl

USUAL_MEGABYTES = 1024
# Seconds. A process that takes longer over an entry may have been suspended, so the others stop waiting for it.
PATIENCE = 300.0
_BLOCK = 4096
_TRIMMED_TO = 0.8
_LEFT_BEHIND = 24 * 3600
# Nothing else is ever counted or deleted, whatever folder the store is given.
_OWN_FILE = re.compile(r"[0-9a-f]{64}\.(entry|lock|\w+\.draft)")

_usual_folder: Path | None = None


def keep_in(folder: Path) -> None:
    """Use `folder` in place of the user's cache folder, unless the environment names one."""
    global _usual_folder
    _usual_folder = folder


def store() -> "Store":
    """The store that METACENTRE_CACHE and METACENTRE_CACHE_MB describe."""
    named, megabytes = os.environ.get("METACENTRE_CACHE"), os.environ.get("METACENTRE_CACHE_MB") or str(USUAL_MEGABYTES)
    if not megabytes.isdecimal():
        raise InputError(f"METACENTRE_CACHE_MB must be a whole number of megabytes, not '{megabytes}'.")
    if named == "off" or sys.platform == "win32":
        return Store(Path(), 0)
    try:
        folder = named or _usual_folder or Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache", "metacentre")
        return Store(Path(folder).expanduser(), int(megabytes) * 2**20)
    except RuntimeError:  # this user has no home
        return Store(Path(), 0)


@dataclass(frozen=True)
class Store:
    """Past `most_bytes` the least recently used entries go. With none allowed, the folder is never touched."""

    folder: Path
    most_bytes: int

    def get(self, key: str) -> bytes | None:
        if not self.most_bytes:
            return None
        path = self._path(key, "entry")
        try:
            with open(os.open(path, os.O_RDONLY | os.O_NOFOLLOW | os.O_NONBLOCK), "rb") as file:
                found = os.fstat(file.fileno())
                # Anyone can work out a hash, so what another user could have written is not believed.
                ours = S_ISREG(found.st_mode) and found.st_uid == os.geteuid() and not found.st_mode & 0o022
                if not ours or found.st_size > self.most_bytes:
                    return None
                seal, data = file.read(32), file.read()
        except OSError:
            return None
        if seal != _seal(key, data):
            return None
        with suppress(OSError):
            _mark_used(path)
        return data

    def put(self, key: str, data: bytes) -> None:
        size = _on_disk(32 + len(data))
        if size > self.most_bytes * _TRIMMED_TO:
            return
        path = self._path(key, "entry")
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            handle, draft = tempfile.mkstemp(".draft", f"{path.stem}.", self.folder)
            try:
                with open(handle, "wb") as file:
                    file.writelines((_seal(key, data), data))
                _mark_used(draft)
                with self._room_for(size):
                    os.replace(draft, path)
            except BaseException:
                os.unlink(draft)
                raise

    def fetch(self, key: str, make: Callable[[], bytes], waiting: Callable[[], object] = lambda: None) -> bytes:
        """The entry, made if it is missing. While another process makes it, `waiting` is called, and may raise."""
        if (data := self.get(key)) is None:
            with self.claim(key, waiting):
                if (data := self.get(key)) is None:
                    self.put(key, data := make())
        return data

    @contextmanager
    def claim(self, key: str, waiting: Callable[[], object] = lambda: None) -> Iterator[None]:
        """Keep other processes and threads from making this entry meanwhile. The claim ends with its process."""
        with ExitStack() as stack:
            if self.most_bytes:
                with suppress(OSError):
                    self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                    stack.enter_context(_locked(path := self._path(key, "lock"), waiting))
                    stack.callback(_remove, path)
            yield

    def _path(self, key: str, suffix: str) -> Path:
        return self.folder / f"{hashlib.sha256(key.encode()).hexdigest()}.{suffix}"

    @contextmanager
    def _room_for(self, size: int) -> Iterator[None]:
        """A running total spares each write a walk of the folder. It errs on the high side, and trimming mends it."""
        with _locked(self.folder / "metacentre-bytes-used", lambda: None, patience=5.0) as handle:
            total = os.pread(handle, 20, 0)
            used = int(total) + size if len(total) == 20 and total.isdigit() else None
            if used is None or used > self.most_bytes:
                used = self._trim(int(self.most_bytes * _TRIMMED_TO) - size) + size
            os.pwrite(handle, b"%020d" % used, 0)
            yield

    def _trim(self, most: int) -> int:
        entries = []
        for name in filter(_OWN_FILE.fullmatch, os.listdir(self.folder)):
            with suppress(FileNotFoundError):
                found = (self.folder / name).lstat()
                if name.endswith(".entry"):
                    entries.append((found.st_mtime_ns, _on_disk(found.st_size), name))
                elif found.st_mtime < time.time() - _LEFT_BEHIND:  # by a process that was killed
                    _remove(self.folder / name)
        used = sum(size for _, size, _ in entries)
        for _, size, name in sorted(entries):
            if used <= most:
                break
            _remove(self.folder / name)
            used -= size
        return used


def _seal(key: str, data: bytes) -> bytes:
    seal = hashlib.sha256(b"Metacentre store 1" + hashlib.sha256(key.encode()).digest())
    seal.update(data)
    return seal.digest()


def _on_disk(size: int) -> int:
    return -(-size // _BLOCK) * _BLOCK


def _mark_used(path: Path | str) -> None:
    now = time.time_ns()  # the file system's own clock is too coarse to keep the order
    os.utime(path, ns=(now, now))


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


@contextmanager
def _locked(path: Path, waiting: Callable[[], object], patience: float | None = None) -> Iterator[int]:
    began = time.monotonic()
    while True:
        handle = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o600)
        try:
            if _take(handle, path):
                try:
                    yield handle
                finally:
                    fcntl.flock(handle, fcntl.LOCK_UN)  # closing is not enough if a child was forked meanwhile
                return
        finally:
            os.close(handle)
        if (waited := time.monotonic() - began) > (patience or PATIENCE):
            raise TimeoutError(path)
        waiting()
        time.sleep(min(0.001 + waited / 10, 0.1))


def _take(handle: int, path: Path) -> bool:
    try:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return os.path.samestat(os.fstat(handle), path.lstat())  # its last holder may have removed it
    except (BlockingIOError, FileNotFoundError):
        return False
