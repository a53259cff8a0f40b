"""The deck edge on its page, over REST and in what is printed."""

import pytest
from django.urls import reverse

from calc_engine.calculate import calculate_condition
from calc_engine.formats.vessel_file import read_vessel_path
from stability_site.reporting import drawings
from stability_site.reporting.blocks import Line
from stability_site.reporting.pdf import report_pdf
from stability_site.reporting.presenters.condition import condition_blocks
from stability_site.reporting.web import render
from stability_site.vessels import services
from tests.support.faults import VERDICTS, fault_ship
from tests.support.forms import fields_of
from tests.support.pdf import text_of

FOUND = [[0, 5, 3.7], [10, 5, 3.7], [10, 5, 4.5], [30, 5, 4.5]]


@pytest.fixture
def tug(user):
    return services.create_vessel(user, read_vessel_path(VERDICTS / "low_deck.yaml"))


def blocks_of(name, brief=False):
    ship = fault_ship(name)
    return condition_blocks(calculate_condition(ship, ship.vessel.conditions[0]), ship, brief)


def test_the_found_edge_is_adopted_and_given_up_on_its_page(signed_in, api, tug):
    url, stored = (
        reverse("vessels:section", args=[tug.pk, "deck_edge"]),
        f"/api/v1/vessels/{tug.pk}/sections/deck_edge/",
    )
    page = signed_in.get(url)
    assert "0.80 m below the moulded depth" in page.text
    page = signed_in.post(url, fields_of(page) | {"_adopt": ""}, follow=True)
    assert api.get(stored).json() == FOUND
    assert "was entered by the designer" in page.text
    assert "below the moulded depth" not in page.text
    signed_in.post(url, fields_of(page) | {"_remove": ""})
    assert api.get(stored).json() == []


def test_it_is_read_over_rest(api, tug):
    at = f"/api/v1/vessels/{tug.pk}/"
    edge = api.get(f"{at}deck-edge/").json()
    assert (edge["entered"], edge["proposal"]) == (False, FOUND)
    assert edge["low_stretches"] == [{"aft": 0, "forward": 10, "z": 3.7}]
    api.put(f"{at}sections/deck_edge/", [[0, 5, 4.5]])
    edge = api.get(f"{at}deck-edge/").json()
    assert edge == {"entered": True, "points": [[0, 5, 4.5], [0, -5, 4.5]], "proposal": FOUND, "low_stretches": []}


def test_a_vessel_without_a_hull_has_no_edge(signed_in, api, tug):
    at = f"/api/v1/vessels/{tug.pk}/"
    assert api.delete(f"{at}sections/hull/?accept_faults=true").status_code == 204
    assert "no hull yet" in api.get(f"{at}deck-edge/").json()["message"]
    url = reverse("vessels:section", args=[tug.pk, "deck_edge"])
    assert "no hull yet" in signed_in.post(url, fields_of(signed_in.get(url)) | {"_adopt": ""}).text.lower()


def test_it_is_drawn_once_in_profile_and_on_both_sides_in_plan():
    scene = drawings.Scene(fault_ship("low_deck"), deck_edge=True)
    profile, plan = (
        [shape.points for shape in view(scene).shapes if isinstance(shape, Line) and shape.tooltip == "Deck edge"]
        for view in (drawings.profile, drawings.plan)
    )
    assert [(line[0], line[-1]) for line in profile] == [((0, 3.7), (30, 4.5))]
    assert {line[0][1] for line in plan} == {5, -5}


def test_the_point_that_goes_under_is_printed():
    assert "x 5.0, y 5.00 S, z 3.70" in " ".join(text_of(report_pdf(blocks_of("low_deck", True), title="Tug")).split())


def test_the_container_criteria_are_shown_as_not_counted():
    assert "Not counted: IS Code B/2.3" in render(blocks_of("container"))
    assert "counts only when it is chosen under Criteria. She does not meet it" in render(blocks_of("container", True))
