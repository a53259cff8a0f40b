"""The booklet, read back from its PDF."""

import datetime
import io
import json
import re
from dataclasses import replace
from itertools import pairwise

import pytest
from PIL import Image

from calc_engine.calculate import calculate_condition
from calc_engine.calculate.booklet import BookletResults, calculate_booklet
from calc_engine.calculate.tables import hydrostatic_table
from calc_engine.calculate.tank_tables import tank_tables
from calc_engine.calculate.worked_example.by_hand import work_by_hand
from calc_engine.errors import InputError
from calc_engine.formats.vessel_file import write_vessel_yaml
from calc_engine.model import Snapshot, parse_vessel
from calc_engine.model.booklet import image_url
from calc_engine.processes import on_every_core
from calc_engine.results import from_json, to_json
from calc_engine.ship import build_ship
from stability_site.cli import main
from stability_site.examples import example, example_names
from stability_site.reporting import text, web
from stability_site.reporting.blocks import Bullets, Heading, Paragraph
from stability_site.reporting.booklet import Issue, Revision, booklet_pdf
from stability_site.reporting.booklet.chapters import chapter_blocks
from stability_site.reporting.booklet.notes import master_notes
from stability_site.reporting.booklet.prose import prose
from stability_site.reporting.presenters.condition import condition_blocks
from stability_site.reporting.presenters.stability import criteria_table
from tests.support.inclinings import simulated
from tests.support.pdf import figures_after, page_lines, page_texts, placed_texts, read_pdf

NAME = "Ωκεανίς Жемчуг"


def logo():
    content = io.BytesIO()
    Image.new("RGB", (60, 20), "navy").save(content, "PNG")
    return image_url(content.getvalue())


def tank(name, content, density, x, y):
    return {"name": name, "tank": {"content": content, "density": density}, "boxes": [{"x": x, "y": y, "z": [0, 2]}]}


def cargo(vcg):
    return [{"name": "Stone", "mass": 700, "lcg": 20.8, "tcg": -0.03, "vcg": vcg}]


BOW = {"view": "profile", "start": [42, 0], "end": [50, 5], "keep": "aft"}
LIGHTER = {
    "name": NAME,
    "length_bp": 50,
    "breadth": 12,
    "depth": 5,
    "summer_draught": 3,
    "hull": {"boxes": [{"x": [0, 50], "y": [-6, 6], "z": [0, 5], "slopes": [BOW]}]},
    "spaces": [tank("Ballast", "ballast", 1.025, [30, 40], [-6, 6]), tank("Fuel", "fuel_oil", 0.9, [4, 8], [-3, 3])],
    "openings": [{"name": f"Vent {y}", "at": [10, y, 7], "kind": "unprotected"} for y in (-4, 4)],
    "lightship": {"mass": 400, "lcg": 22, "vcg": 2.8},
    "conditions": [
        {"name": "Deck load", "items": cargo(8.6), "tanks": {"Fuel": 50}},
        {"name": "Hold load", "items": cargo(3), "tanks": {"Ballast": 43, "Fuel": 61}},
    ],
    "damage_cases": [{"name": "Fuel holed", "spaces": ["Fuel"]}],
    "tables": {"draughts": [1.5, 1.75, 2, 2.25, 2.5, 2.75], "limit_draughts": [2, 2.5], "trims": [-1, 0, 1]},
    "booklet": {"paper": "letter", "office": "Γραφείο <b>", "logo": logo(), "document_number": "D-17"},
}
ISSUE = Issue("B", datetime.date(2026, 3, 1), False, record=[Revision("A", None, "First issue")])


def ship_with(**changes):
    return build_ship(Snapshot(parse_vessel(LIGHTER | changes)))


@pytest.fixture(scope="module")
def ship():
    return ship_with()


@pytest.fixture(scope="module")
def results(ship):
    return calculate_booklet(ship)


@pytest.fixture(scope="module")
def progress():
    return []


@pytest.fixture(scope="module")
def booklet(ship, results, progress):
    stored = from_json(BookletResults, json.loads(json.dumps(to_json(results), allow_nan=False)))
    assert stored == results
    return booklet_pdf(ship, stored, ISSUE, lambda share, message: progress.append(share))


@pytest.fixture(scope="module")
def pages(booklet):
    return page_lines(booklet)


def bookmarks(booklet):
    """Page numbers by title."""
    reader = read_pdf(booklet)

    def found(entries):
        for entry in entries:
            if isinstance(entry, list):
                yield from found(entry)
            else:
                yield " ".join(entry.title.split()), reader.get_destination_page_number(entry) + 1

    return dict(found(reader.outline))


def lines_from(pages, heading):
    lines = [line for page in pages for line in page]
    return lines[lines.index(heading) :]


def in_words(ship, results):
    return " ".join(text.render(chapter_blocks(ship, results)).split())


def test_every_page_names_office_vessel_revision_and_its_number(booklet, pages):
    for number, (lines, page) in enumerate(zip(pages, read_pdf(booklet).pages, strict=True), 1):
        whole = " ".join(lines)
        assert all(part in whole for part in (NAME, "Γραφείο <b>", "Revision B", "D-17"))
        assert f"Page {number} of {len(pages)}" in whole
        assert "DRAFT" not in whole
        assert b" Do" in page.get_contents().get_data()
        assert (page.mediabox.width, page.mediabox.height) == (612, 792)


def test_no_page_is_nearly_empty(pages):
    assert min(len(lines) for lines in pages) >= 15


def test_contents_bookmarks_and_headings_agree(booklet, pages):
    marked = bookmarks(booklet)
    numbered = {title: page for title, page in marked.items() if re.match(r"\d|Annex|[A-E]\.\d", title)}
    assert {"1 Description of the ship", "7.3 Condition 2: Hold load", "Annex D All damage cases"} <= set(numbered)
    assert all(title in pages[page - 1] for title, page in numbered.items())
    contents = read_pdf(booklet).pages[1].extract_text(extraction_mode="layout")
    for title, page in numbered.items():
        words = r"\s*".join(map(re.escape, title.split()))
        assert re.search(rf"{words}[\s.]*{page}\b", contents), title


def test_each_entry_of_contents_and_index_leads_to_the_page_that_it_names(booklet, pages):
    reader, marked, followed = read_pdf(booklet), bookmarks(booklet), {}
    for number, page in enumerate(reader.pages):
        texts = placed_texts(booklet, number) if page.annotations else []
        for link in (link.get_object() for link in page.annotations or ()):
            left, bottom, right, top = link["/Rect"]
            *words, printed = [t for t, x, y in texts if left - 0.1 < x < right and bottom < 792 - y < top]
            assert reader.get_page_number(link["/Dest"][0].get_object()) + 1 == int(printed)
            followed[" ".join(" ".join(words).rstrip(" .").split())] = int(printed)
    listed = {title: page for title, page in marked.items() if re.match(r"\d|Annex|[A-E]\.\d|Index", title)}
    assert listed.items() <= followed.items()
    assert followed["Hold load"] == marked["7.3 Condition 2: Hold load"]
    assert followed["Revision record"] == 2
    assert "Ballast: water ballast at 1.025 t/m³" in pages[followed["Ballast, soundings"] - 1]


def test_the_booklet_is_the_same_from_several_processes(ship, results, booklet):
    with on_every_core():
        assert booklet_pdf(ship, results, ISSUE) == booklet


def test_each_font_is_embedded_once(booklet):
    assert booklet.count(b"SourceSansPro-Regular") == 3  # in the font, its outlines and its descriptor
    assert booklet.count(b"/FontFile2") <= 4


def test_a_condition_s_figures_are_the_engine_s(ship, pages):
    result = calculate_condition(ship, ship.vessel.conditions[1])
    lines = lines_from(pages, "7.3 Condition 2: Hold load")
    mass = 400 + 700 + 0.43 * 240 * 1.025 + 0.61 * 48 * 0.9
    assert figures_after(lines, "Displacement")[:4] == pytest.approx(
        [round(mass, 1), result.lcg, result.tcg, result.vcg], abs=5e-4
    )
    printed = {label: figures_after(lines, label)[0] for label in ("Draught at AP", "Draught at FP", "GM, corrected")}
    assert list(printed.values()) == pytest.approx([result.draught_aft, result.draught_fwd, result.gm_fluid], abs=5e-4)
    for point in result.gz[1:]:
        assert figures_after(lines, f"{point.heel:.0f} S") == pytest.approx([point.gz, point.area], abs=5e-4)
    area = result.criteria[0]
    row = figures_after(lines, f"{area.clause} {area.title}")
    assert row[:2] == pytest.approx([0.055, area.actual], abs=5e-5)


def test_a_condition_takes_no_more_than_two_pages(booklet):
    marked = bookmarks(booklet)
    assert 1 <= marked["7.3 Condition 2: Hold load"] - marked["7.2 Condition 1: Deck load"] <= 2


def test_printed_tables_have_the_closed_forms(pages):
    draught, displacement, volume, *_ = [2.0, *figures_after(lines_from(pages, "Hydrostatics: level trim"), "2.000")]
    assert volume == pytest.approx(12 * (42 * draught + 0.8 * draught**2), abs=0.05)
    assert displacement == pytest.approx(1.025 * volume, abs=0.1)
    soundings = lines_from(pages, "Ballast: water ballast at 1.025 t/m³")
    assert figures_after(soundings, "1.000") == [1, 50, 120, 123, 35, 0, 0.5, 1440, 1476]


def test_a_failing_condition_is_named_on_the_second_page(results, pages):
    assert [result.verdict for result in results.conditions] == ["fail", "pass"]
    assert "must not put to sea loaded as in: Deck load" in " ".join(pages[1])
    assert "A First issue" in pages[1]


def test_the_worked_example_follows_from_the_printed_tables(ship, results, pages):
    """Redoes the interpolation with nothing but the PDF's own lines."""
    example_lines = lines_from(pages, "6.1 Worked example")
    assert "condition 2, Hold load" in example_lines[1]
    displacement, lcg, *_, kg, _, moment = figures_after(example_lines, "Displacement")
    found = []
    for trim, title in ((-1, "trim 1.00 m by head"), (0, "level trim"), (1, "trim 1.00 m by stern")):
        table = lines_from(pages, f"Hydrostatics: {title}")
        rows = [[draught, *figures_after(table, f"{draught:.3f}")] for draught in LIGHTER["tables"]["draughts"]]
        low, high = next(pair for pair in pairwise(rows) if pair[0][1] <= displacement <= pair[1][1])
        share = (displacement - low[1]) / (high[1] - low[1])
        draught, _, _, lcb, kb, _, km, *_ = (a + share * (b - a) for a, b in zip(low, high, strict=True))
        found.append((lcb - lcg + (kg - kb) * trim / 50, trim, draught, km))
    first, second = found[:2] if found[1][0] < 0 else found[1:]
    _, trim, draught, km = (a + first[0] / (first[0] - second[0]) * (b - a) for a, b in zip(first, second, strict=True))
    answers = lines_from(pages, "The hand calculation beside the computed condition")
    result = results.conditions[1]
    for label, redone, exact in (
        ("Draught at AP", draught + trim / 2, result.draught_aft),
        ("Draught at FP", draught - trim / 2, result.draught_fwd),
        ("GM, corrected", km - kg - moment / displacement, result.gm_fluid),
    ):
        by_hand, computed, _ = figures_after(answers, label)
        assert by_hand == pytest.approx(redone, abs=0.002)
        assert computed == pytest.approx(exact, abs=5e-4)
        assert by_hand == pytest.approx(exact, abs=0.02)


def test_the_example_shows_both_corrections_of_gz(results):
    levers = {line.heel: line for line in results.example.levers}
    assert levers[5].hand_correction == pytest.approx(levers[5].correction, abs=0.002)
    assert levers[5].hand_gz == pytest.approx(levers[5].gz, abs=0.005)
    # In a wide, shallow tank the liquid soon runs out of room.
    assert levers[40].hand_correction > 2 * levers[40].correction > 0


def test_progress_only_goes_forward(booklet, progress):
    assert progress == sorted(progress)
    assert len(set(progress)) > 20
    assert (progress[0], progress[-1]) == (0, 1)


@pytest.mark.parametrize("name", example_names())
def test_every_example_condition_works_by_hand_within_two_centimetres(name):
    ship = build_ship(example(name))
    tanks, hydrostatics = tank_tables(ship), hydrostatic_table(ship)
    for condition in ship.vessel.conditions:
        result = calculate_condition(ship, condition.model_copy(update={"criteria": ()}), ())
        hand = work_by_hand(result, tanks, hydrostatics, ship.vessel.length_bp)
        exact = result.draught_aft, result.draught_fwd, result.gm_fluid
        assert (hand.draught_aft, hand.draught_fwd, hand.gm) == pytest.approx(exact, abs=0.02), condition.name


def test_one_table_of_hydrostatics_and_fresh_water_still_work_by_hand():
    condition = LIGHTER["conditions"][1] | {"water_density": 1.0, "items": [cargo(3)[0] | {"lcg": 22}]}
    ship = ship_with(tables={"trims": [0]}, conditions=[condition])
    result = calculate_condition(ship, ship.vessel.conditions[0])
    hand = work_by_hand(result, tank_tables(ship), hydrostatic_table(ship), 50)
    assert hand.share is None
    assert abs(result.trim) > 0.1
    assert (hand.draught_aft, hand.draught_fwd) == pytest.approx((result.draught_aft, result.draught_fwd), abs=0.02)


def test_an_example_outside_the_tables_is_refused_and_not_extrapolated(results):
    ship = ship_with(tables={"draughts": [0.5, 1], "trims": [0], "heels": [10]})
    found = calculate_booklet(ship)
    assert found.example is None
    assert re.search("No example could be worked.*is outside the table", in_words(ship, found))


def test_conditions_are_all_worked_by_one_method(results):
    conditions = [
        LIGHTER["conditions"][1] | {"name": name, "free_surface": m}
        for name, m in zip("ABC", ("inertia", "actual", "inertia"), strict=True)
    ]
    ship = ship_with(conditions=conditions)
    found = calculate_booklet(ship)
    assert found.conditions[1].gz == found.conditions[0].gz != results.conditions[1].gz
    assert in_words(ship, found).count("worked again here by the booklet's one method") == 1


def test_annexes_can_be_left_out(results):
    ship = ship_with(booklet={"annex_hydrostatics": False, "annex_tank_tables": False, "annex_damage": False})
    chapters = [b.text for b in chapter_blocks(ship, results) if isinstance(b, Heading) and b.level == 1]
    assert [" ".join(title.split()) for title in chapters[10:]] == ["Annex A Cross curves and flooding angles"]
    assert "hydrostatic tables of a separate volume" in in_words(ship, results)


def test_a_ship_with_nothing_but_a_lightship_gets_a_booklet_that_says_so():
    ship = ship_with(spaces=[], openings=[], conditions=[], damage_cases=[])
    words = in_words(ship, calculate_booklet(ship))
    assert all(lack in words for lack in ("No loading condition", "No openings", "covers the intact ship only"))
    assert "Pass" not in words


def test_the_inclining_is_printed_and_checked_against_the_lightship(ship, results):
    def words(inclining, **lightship):
        inclined = ship_with(
            inclinings=[inclining], lightship=LIGHTER["lightship"] | {"source": "inclining"} | lightship
        )
        return in_words(inclined, calculate_booklet(inclined))

    readings = simulated(ship)
    assert "Limits on the test" in words(readings)
    assert "no report in this booklet arrives at" not in words(readings)
    assert "no report in this booklet arrives at" in words(readings, vcg=2.7)
    assert "It could not be worked" in words(readings | {"waterline": []})


def test_a_booklet_needs_the_lightship():
    with pytest.raises(InputError, match="lightship"):
        calculate_booklet(ship_with(lightship=None))


def test_notes_suit_the_type_and_can_be_replaced_removed_and_added_to():
    def notes(**changes):
        return {note.title: note.text for note in master_notes(parse_vessel(LIGHTER | changes))}

    assert "Fishing" in notes(type="fishing")
    assert "Fishing" not in notes(type="oil_tanker")
    own = [{"title": "After damage", "text": "Ours {x}"}, {"title": "fishing"}, {"title": "Crane", "text": "Stow it."}]
    edited = notes(type="fishing", booklet={"notes": own})
    assert (edited["After damage"], list(edited)[-1]) == ("Ours {x}", "Crane")
    assert "fishing" not in map(str.casefold, edited)
    assert list(notes(booklet={"notes": own, "standard_notes": False})) == ["After damage", "Crane"]


def test_notes_as_people_type_them():
    typed = "First\r\nline.\r\n\r\n- one\r\n  more\r\n* two\r\n \r\n-5 m is no bullet"
    assert prose(typed) == [Paragraph("First line."), Bullets(["one more", "two"]), Paragraph("-5 m is no bullet")]


def test_a_narrow_failure_never_prints_as_its_limit(results):
    gm = replace(
        results.conditions[1].criteria[-1], required=0.15, actual=0.14996, margin=-0.00004, status="fail", unit="m"
    )
    page = web.render([criteria_table([replace(gm, unconfirmed=True)])])
    assert "0.14996" in page
    assert "checked against the official text" in page


def test_a_ship_that_capsizes_is_shown_without_a_position():
    ship = ship_with(conditions=[{"name": "Top-heavy", "items": cargo(30)}])
    page = web.render(condition_blocks(calculate_condition(ship, ship.vessel.conditions[0]), ship))
    assert "Does not comply." in page
    assert "<dt>Draught at AP</dt><dd>\N{EN DASH}</dd>" in page


@pytest.fixture
def vessel_file(tmp_path, ship):
    path = tmp_path / "lighter.yaml"
    path.write_text(write_vessel_yaml(ship.vessel), encoding="utf-8")
    return path


def test_the_command_prints_the_short_report_of_a_condition(vessel_file, results):
    output = vessel_file.with_suffix(".pdf")
    assert main(["booklet", str(vessel_file), "-o", str(output), "--condition", "Hold load"]) == 0
    report = page_texts(output.read_bytes())
    assert len(report) <= 2
    assert f"GM, corrected {results.conditions[1].gm_fluid:.3f} m" in " ".join(report)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["-o", "missing/out.pdf"], "does not exist"),
        (["-o", "."], "is a folder"),
        (["-o", "lighter.yaml"], "the vessel file itself"),
        (["-o", "out.pdf", "--condition", "Other"], "no condition named 'Other'"),
    ],
)
def test_the_command_refuses_bad_arguments_and_writes_nothing(vessel_file, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(vessel_file.parent)
    before = vessel_file.read_bytes()
    assert main(["booklet", "lighter.yaml", *arguments]) == 2
    assert message in capsys.readouterr().err
    assert [path.read_bytes() for path in vessel_file.parent.iterdir()] == [before]
