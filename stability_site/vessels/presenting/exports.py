"""A vessel as a file to download."""

import json

from django.http import HttpResponse

from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import write_vessel_yaml, write_vessel_zip
from calc_engine.model import Snapshot, dump
from stability_site.core.downloads import download

FORMATS = {"zip": "application/zip", "yaml": "application/yaml", "json": "application/json"}


def export(snapshot: Snapshot, suffix: str) -> HttpResponse:
    """Only the zip holds the geometry files."""
    content: bytes | str
    match suffix:
        case "zip":
            content = write_vessel_zip(snapshot)
        case "yaml":
            content = write_vessel_yaml(snapshot.vessel)
        case "json":
            content = json.dumps(dump(snapshot.vessel), indent=2, ensure_ascii=False)
        case _:
            raise InputError(f"is not one of {', '.join(FORMATS)}", "format")
    return download(content, f"{snapshot.vessel.name}.{suffix}", FORMATS[suffix])
