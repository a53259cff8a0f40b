"""The vessel file: YAML or JSON, alone or in a zip with its geometry files."""

import posixpath
import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from types import MappingProxyType
from typing import Any, get_args, get_origin
from unicodedata import normalize

from pydantic import BaseModel

from calc_engine.errors import InputError, Problem
from calc_engine.formats import ceilings
from calc_engine.formats.archives import Archive, is_zip, pack
from calc_engine.formats.documents import read_document, write_yaml
from calc_engine.model import Snapshot, Vessel, dump, parse_vessel

_DOCUMENT_SUFFIXES = (".yaml", ".yml", ".json")
_NO_FILES: Mapping[str, bytes] = MappingProxyType({})
_RESERVED_ON_WINDOWS = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)


def read_vessel_path(path: Path) -> Snapshot:
    """For the command line: geometry files are looked for from the vessel file's folder, wherever that leads."""
    data = read_file(path)
    if is_zip(data):
        return _read_zip(data, _NO_FILES)
    return _with_files(read_vessel(data), lambda name: read_file(_on_disk(path.parent, name)))


def read_vessel_upload(data: bytes, name: str, extra_files: Mapping[str, bytes] = _NO_FILES) -> Snapshot:
    """For the server: geometry comes from the zip or from `extra_files`, never from the disk."""
    ceilings.check_size(len(data), ceilings.LARGEST_FILE, f"'{name}'")
    if is_zip(data):
        return _read_zip(data, extra_files)
    if name.lower().endswith(".zip"):
        raise InputError(f"'{name}' is not a zip file, or it is damaged")
    return _with_files(read_vessel(data), lambda file: _among(extra_files, file))


def read_vessel(data: bytes | str) -> Vessel:
    """The vessel alone, without looking for its geometry files."""
    return parse_vessel(_without_empty_sections(read_document(data), Vessel))


def write_vessel_yaml(vessel: Vessel) -> str:
    return write_yaml(dump(vessel))


def write_vessel_zip(snapshot: Snapshot) -> bytes:
    """`vessel.yaml` and its geometry. A file keeps its name unless that would be unsafe to unpack."""
    data, members = dump(snapshot.vessel), _member_names(snapshot.vessel.file_names)
    for shape in (data.get("hull", {}), *data.get("appendages", ()), *data.get("spaces", ())):
        if shape.get("file"):
            shape["file"] = members[shape["file"]]
    if missing := [name for name in members if name not in snapshot.files]:
        raise InputError(f"the geometry file '{missing[0]}' is missing")
    files = {member: snapshot.files[name] for name, member in members.items()}
    return pack({"vessel.yaml": write_yaml(data).encode(), **files})


def read_file(path: Path) -> bytes:
    """A file's bytes, or an InputError that says why not."""
    try:
        if path.is_dir():
            raise InputError(f"'{path}' is a folder, not a file")
        ceilings.check_size(path.stat().st_size, ceilings.LARGEST_FILE, f"'{path}'")
        with path.open("rb") as stream:
            data = stream.read(path.stat().st_size + 1 if path.is_file() else ceilings.LARGEST_VESSEL_FILE + 1)
    except FileNotFoundError:
        raise InputError(f"there is no file '{path}'") from None
    except OSError as error:
        raise InputError(f"cannot read '{path}': {(error.strerror or 'unknown cause').lower()}") from None
    return data


def _read_zip(data: bytes, extra_files: Mapping[str, bytes]) -> Snapshot:
    archive = Archive(data)
    name = _vessel_member(archive)

    def fetch(file: str) -> bytes:
        member = posixpath.normpath(posixpath.join(posixpath.dirname(name), file.replace("\\", "/")))
        if member in archive:
            return archive[member]
        return _among(archive if _namesakes(archive, file) else extra_files, file)

    return _with_files(read_vessel(archive[name]), fetch)


def _vessel_member(archive: Archive) -> str:
    names = [name for name in archive if name.lower().endswith(_DOCUMENT_SUFFIXES)]
    if len(names) > 1:
        names = [name for name in names if re.search(rb"l\0?e\0?n\0?g\0?t\0?h\0?_\0?b\0?p", archive[name])] or names
    if not names:
        raise InputError("the zip holds no vessel file (.yaml, .yml or .json)")
    if len(names) > 1:
        raise InputError(f"the zip holds several vessel files ({', '.join(names[:5])}); keep one")
    return names[0]


def _with_files(vessel: Vessel, fetch: Callable[[str], bytes]) -> Snapshot:
    files, problems, size = {}, [], 0
    for name in vessel.file_names:
        try:
            files[name] = fetch(name)
        except InputError as error:
            problems.append(Problem(next(_fields_using(vessel, name)), str(error)))
        size += len(files.get(name, b""))
        ceilings.check_size(size, ceilings.LARGEST_UNPACKED, "the geometry, taken together,")
    if problems:
        raise InputError.of(problems)
    return Snapshot(vessel, files)


def _fields_using(vessel: Vessel, file: str) -> Iterator[str]:
    if vessel.hull and vessel.hull.file == file:
        yield "hull.file"
    yield from (f"appendages[{appendage.name}].file" for appendage in vessel.appendages if appendage.file == file)
    yield from (f"spaces[{space.name}].file" for space in vessel.spaces if space.file == file)


def _on_disk(folder: Path, name: str) -> Path:
    """A file written on Windows may use backslashes and another case."""
    if (folder / name).exists():
        return folder / name
    path = folder / name.replace("\\", "/")
    if not path.exists() and path.parent.is_dir():
        namesakes = _namesakes({sibling.name: b"" for sibling in path.parent.iterdir()}, name)
        return path.with_name(namesakes[0]) if len(namesakes) == 1 else path
    return path


def _among(files: Mapping[str, bytes], name: str) -> bytes:
    if name in files:
        return files[name]
    namesakes = _namesakes(files, name)
    if len(namesakes) > 1:
        raise InputError(f"'{name}' could be any of {', '.join(namesakes[:5])}")
    if not namesakes:
        raise InputError(f"'{name}' did not come with the vessel file; add it, or upload both in one zip")
    return files[namesakes[0]]


def _namesakes(files: Mapping[str, bytes], name: str) -> list[str]:
    """Files whose path is the end of `name`, or ends with it. `port/tank.stl` is not `starboard/tank.stl`."""
    wanted = _steps(name)
    return [file for file in files if all(a == b for a, b in zip(_steps(file), wanted, strict=False))]


def _steps(name: str) -> list[str]:
    return [step for step in reversed(re.split(r"[/\\]", normalize("NFC", name).casefold())) if step not in (".", "..")]


def _member_names(names: list[str]) -> dict[str, str]:
    members, taken = {}, {"vessel.yaml"}
    for name in names:
        steps = [re.sub(r'[<>:"|?*]', "_", step).strip(" .") for step in re.split(r"[/\\]", name)]
        steps = [f"_{step}" if _RESERVED_ON_WINDOWS.match(step) else step for step in steps if step] or ["geometry"]
        member, copy = "/".join(steps), 1
        while member.casefold() in taken:
            copy += 1
            member = f"{copy}-{steps[-1][-190:]}"
        taken.add(member.casefold())
        members[name] = member
    return members


def _without_empty_sections(data: Any, kind: type[BaseModel]) -> Any:
    """`items:` with nothing under it is an empty list. An empty number is left for the schema to refuse."""
    if isinstance(data, list):
        return [_without_empty_sections(entry, kind) if isinstance(entry, dict) else entry for entry in data]
    if not isinstance(data, dict):
        return data
    may_be_empty, nested = _layout(kind)
    return {
        key: _without_empty_sections(value, nested[key]) if key in nested else value
        for key, value in data.items()
        if value is not None or key not in may_be_empty
    }


@cache
def _layout(kind: type[BaseModel]) -> tuple[set[str], dict[str, type[BaseModel]]]:
    may_be_empty, nested = set(), {}
    for key, field in kind.model_fields.items():
        if field.default_factory or field.default in ((), ""):
            may_be_empty.add(key)
        for option in (field.annotation, *get_args(field.annotation)):
            if get_origin(field.annotation) is not dict and isinstance(option, type) and issubclass(option, BaseModel):
                nested[key] = option
    return may_be_empty, nested
