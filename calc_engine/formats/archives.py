"""Zip and gzip, unpacked in memory and only up to a limit."""

import gzip
import io
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from calc_engine.errors import InputError
from calc_engine.formats import ceilings

_UTF8_NAMES = 0x800
_ENCRYPTED = 0x1


def is_zip(data: bytes) -> bool:
    return data[:4] in (b"PK\x03\x04", b"PK\x05\x06")


def is_gzip(data: bytes) -> bool:
    return data[:3] == b"\x1f\x8b\x08"


def gunzip(data: bytes) -> bytes:
    with _damage("gzip"), gzip.GzipFile(fileobj=io.BytesIO(data)) as stream:
        unpacked = io.BytesIO()
        while block := stream.read(1 << 22):
            unpacked.write(block)
            ceilings.check_size(unpacked.tell(), ceilings.LARGEST_FILE, "the unpacked file")
    return unpacked.getvalue()


class Archive(Mapping[str, bytes]):
    """A zip's files by name, with `/` between folders and without what macOS and Windows add."""

    def __init__(self, data: bytes, largest_unpacked: int | None = None) -> None:
        with _damage("zip"):
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        members = self._zip.infolist()
        if len(members) > ceilings.MOST_ARCHIVE_MEMBERS:
            raise InputError(f"the zip holds {len(members):,} files and the limit is {ceilings.MOST_ARCHIVE_MEMBERS:,}")
        size = sum(member.file_size for member in members)
        ceilings.check_size(size, largest_unpacked or ceilings.LARGEST_UNPACKED, "the file, once unpacked,")
        self._members: dict[str, zipfile.ZipInfo] = {}
        for member in members:
            name = _member_name(member)
            if name.endswith("/") or "__MACOSX/" in name or name.rpartition("/")[2].startswith(("._", ".DS_Store")):
                continue
            if name in self._members:
                raise InputError(f"the zip holds '{name}' twice")
            self._members[name] = member

    def __getitem__(self, name: str) -> bytes:
        member = self._members[name]
        if member.flag_bits & _ENCRYPTED:
            raise InputError("the zip has a password; pack it again without one")
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError(f"'{name}' is packed by an unusual method; pack it again as an ordinary (deflate) zip")
        ceilings.check_size(member.file_size, ceilings.LARGEST_FILE, f"'{name}'")
        with _damage("zip"), self._zip.open(member) as stream:
            return stream.read(member.file_size + 1)

    def __contains__(self, name: object) -> bool:
        return name in self._members

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)


def pack(files: Mapping[str, bytes]) -> bytes:
    """The same files always give the same bytes."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in files.items():
            member = zipfile.ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))
            member.create_system, member.external_attr = 3, 0o100644 << 16
            archive.writestr(member, data, zipfile.ZIP_DEFLATED, compresslevel=3)
    return buffer.getvalue()


def _member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & _UTF8_NAMES:
        # macOS writes UTF-8 without saying so; Windows writes the DOS code page.
        raw = name.encode("cp437", errors="replace")
        try:
            name = raw.decode()
        except UnicodeDecodeError:
            name = raw.decode("cp850")
    return unicodedata.normalize("NFC", name.replace("\\", "/")).removeprefix("./")


@contextmanager
def _damage(kind: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError):
        raise InputError(f"the {kind} file is damaged or incomplete") from None
