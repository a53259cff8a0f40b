from pathlib import Path
from urllib.parse import urlencode

import pytest
from django.http import QueryDict

import stability_site.examples
from calc_engine.formats.vessel_file import read_vessel
from calc_engine.model import Condition, Opening, Outline, Space, parse_vessel
from calc_engine.model.base import Angle, Model, Y
from stability_site.vessels.editing import sections
from stability_site.vessels.forms import SchemaForm, SectionForm
from tests.support.forms import fields_of, invalid_fields
from tests.support.pontoon import PONTOON

VESSEL = parse_vessel(PONTOON)
EXAMPLES = sorted(Path(stability_site.examples.__file__).parent.rglob("*.yaml"))


class Heels(Model):
    heels: tuple[Angle, ...] | None = None
    deflections: tuple[Y, ...] = ()


def sent(form, changes=None):
    return QueryDict(urlencode(fields_of(str(form)) | (changes or {}), doseq=True))


def filled(kind, changes, initial=None, vessel=VESSEL):
    post = sent(SchemaForm(kind, initial=initial), changes)
    return SchemaForm(kind, post, initial=initial, vessel=vessel)


@pytest.mark.parametrize("path", [None, *EXAMPLES], ids=lambda path: path.stem if path else "pontoon")
def test_a_form_that_is_saved_untouched_changes_nothing(path):
    vessel = read_vessel(path.read_bytes()) if path else VESSEL
    for key in sections.all_keys():
        stored = sections.value_of(vessel, key)
        blank = SectionForm(key, None, vessel, {})
        if stored is not None or blank.node.has_toggle:
            assert SectionForm(key, sent(blank), vessel, {}).parsed() == stored, key
    for part in (*vessel.spaces[:12], *vessel.openings[:3], *vessel.conditions[:2]):
        assert filled(type(part), {}, part, vessel).parsed() == part


def test_frames_and_sides_are_read():
    form = filled(Opening, {"name": "Vent", "at.0": "#12+0.3", "at.1": "1.2 S", "at.2": "6", "kind": "unprotected"})
    assert form.parsed().at == (6.3, -1.2, 6)


@pytest.mark.parametrize(
    "text",
    [
        "0, 5\n6.3, 5\n6.3, 7.5",
        "0 5\r\n#12+0.3 5\r\n\r\nFr 12 + 0.3   7.5\r\n",
        "x (m)\tz (m)\n0\t5\n6,3\t5\n6,30\t7,5\n",
        "0;5\n6,3;5\n6,3;7,5",
        "[0, 5]\n[6.3, 5]\n[6.3, 7.5]",
    ],
)
def test_points_may_be_typed_or_pasted(text):
    assert filled(Outline, {"name": "House", "points": text}).parsed().points == ((0, 5), (6.3, 5), (6.3, 7.5))


@pytest.mark.parametrize(
    ("text", "message"),
    [("0 5\n6,3 5,1\n6 7", "Line 2 has 3 values, not 2"), ("0\t5\n1,250\t5\n6\t7", "no thousands separator")],
)
def test_doubtful_points_are_refused(text, message):
    form = filled(Outline, {"name": "House", "points": text})
    assert form.parsed() is None
    assert message in str(form)
    assert invalid_fields(str(form)) == ["points"]


def test_decimal_commas_do_not_split_a_list_of_numbers():
    assert filled(Heels, {"heels": "0, 10 20;30"}).parsed().heels == (0, 10, 20, 30)
    assert filled(Heels, {"heels": "0,10,20"}).parsed().heels == (0, 10, 20)
    assert filled(Heels, {"heels": "2,5 3,5"}).parsed() is None
    assert filled(Heels, {"heels": ""}).parsed().heels is None


def test_a_list_of_numbers_keeps_its_sides():
    assert filled(Heels, {"deflections": "0.18 S, 0.2P 0"}).parsed().deflections == (-0.18, 0.2, 0)
    stored = Heels(deflections=(-0.18, 0.2))
    assert filled(Heels, {}, stored).parsed() == stored


def test_each_problem_is_at_its_field_and_what_was_typed_is_kept():
    added = {"boxes": ["gone", "n1"], "boxes.n1.x.0": "1", "boxes.n1.x.1": "ten", "boxes.n1.y.0": "2"}
    added |= {"boxes.n1.y.1": "2 P", "boxes.n1.z.0": "0", "boxes.n1.z.1": "1", "tank.density": "<b>1,0"}
    form = filled(Space, added, VESSEL.spaces[0])
    assert form.parsed() is None
    page = str(form)
    assert invalid_fields(page) == ["boxes.0.x.1", "boxes.0.y.0", "boxes.0.y.1", "tank.density"]
    assert (fields_of(page)["boxes.0.x.1"], fields_of(page)["tank.density"]) == (["ten"], ["<b>1,0"])
    assert "<b>" not in page


def test_a_problem_in_a_named_row_or_a_filling_finds_its_input():
    form = filled(Condition, {"items.0.mass": "-1", "tanks.1.percent": "120"}, VESSEL.conditions[0])
    assert form.parsed() is None
    assert invalid_fields(str(form)) == ["items.0.mass", "tanks.1.percent"]


def test_a_tank_that_is_listed_twice_is_refused():
    form = filled(Condition, {"tanks.1._key": "A"}, VESSEL.conditions[0])
    assert form.parsed() is None
    assert "is listed twice" in str(form)


def test_an_optional_group_that_is_switched_off_is_absent():
    assert filled(Space, {"tank._on": []}, VESSEL.spaces[0]).parsed().tank is None


def test_excluded_keys_keep_their_values():
    condition, options = VESSEL.conditions[0], {"exclude": ("items", "tanks")}
    post = sent(SchemaForm(Condition, initial=condition, **options), {"notes": "New"})
    assert not any(name.startswith("items") for name in post)
    parsed = SchemaForm(Condition, post, initial=condition, **options).parsed()
    assert parsed == condition.model_copy(update={"notes": "New"})
