"""docs/sizes.md says what the code does."""

import re
from pathlib import Path

import pytest
from django.conf import settings

from calc_engine.formats import ceilings
from calc_engine.model import Vessel
from calc_engine.model.damage import MOST_CASES
from stability_site.conditions.services import MOST_IN_A_BATCH
from stability_site.jobs.api import LONGEST_KEY, LONGEST_WAIT

PAGE = (Path(__file__).parents[2] / "docs/sizes.md").read_text("utf-8")
SCHEMA = Vessel.model_json_schema()


def bounds(schema, path=""):
    """The most that each list and each text of the vessel file may hold, by its path. None if there is no bound."""
    if "$ref" in schema:
        schema = SCHEMA["$defs"][schema["$ref"].rpartition("/")[2]]
    for choice in schema.get("anyOf", ()):
        yield from bounds(choice, path)
    for key, inner in schema.get("properties", {}).items():
        yield from bounds(inner, f"{path}.{key}".lstrip("."))
    if isinstance(inner := schema.get("items") or schema.get("additionalProperties"), dict):
        yield "list", path, schema.get("maxItems") or schema.get("maxProperties")
        yield from bounds(inner, path)
    if schema.get("type") == "string" and "enum" not in schema:
        yield "text", path, schema.get("maxLength")


def test_every_list_and_text_of_a_vessel_is_bounded():
    assert [path for _, path, most in bounds(SCHEMA) if most is None] == []


def test_the_page_gives_the_length_of_every_list():
    rows = re.findall(r"(?m)^\| ([\d,]+) \| (`.*) \|$", PAGE)
    stated = {path: int(most.replace(",", "")) for most, paths in rows for path in re.findall("`(.*?)`", paths)}
    of_any_shape = re.compile(r".*\.(?=boxes$|slopes$)")
    assert stated == {
        path if "timber.boxes" in path and "slopes" not in path else of_any_shape.sub("", path): most
        for kind, path, most in bounds(SCHEMA)
        if kind == "list"
    }


@pytest.mark.parametrize(
    ("row", "figures"),
    [
        ("An upload", [settings.MAX_UPLOAD_BYTES // 2**20, settings.DATA_UPLOAD_MAX_NUMBER_FILES]),
        ("A JSON body", [settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20, settings.DATA_UPLOAD_MAX_NUMBER_FIELDS]),
        ("Nesting of JSON", [settings.MAX_JSON_DEPTH]),
        ("Conditions in a batch", [MOST_IN_A_BATCH]),
        ("`?wait=`", [LONGEST_WAIT]),
        ("`Idempotency-Key`", [LONGEST_KEY]),
        ("A geometry file", [ceilings.LARGEST_FILE // ceilings.MEGABYTE]),
        ("A zip", [ceilings.LARGEST_UNPACKED // ceilings.MEGABYTE, ceilings.MOST_ARCHIVE_MEMBERS]),
        ("Sections", [ceilings.MOST_SECTIONS, ceilings.MOST_SECTION_POINTS]),
        (
            "A vessel file",
            [ceilings.LARGEST_VESSEL_FILE // ceilings.MEGABYTE, ceilings.DEEPEST_NESTING, ceilings.MOST_VALUES],
        ),
        ("Damage cases", [MOST_CASES]),
    ],
)
def test_the_page_gives_the_limits_of_requests_and_files(row, figures):
    (stated,) = re.findall(rf"(?m)^\| {re.escape(row)}[^|]*\| ([^|]*)", PAGE)
    assert re.findall(r"\d+(?:,\d{3})*", stated) == [f"{figure:,}" for figure in figures]
