import io

import numpy as np
import pytest
from django.urls import reverse

from calc_engine.model import Snapshot
from stability_site.vessels.services import create_vessel
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.forms import fields_of
from tests.support.inclinings import box_test
from tests.support.pdf import text_of
from tests.support.ships import barge

ROLLS = (
    "Offset (m);Height (m);Period (s)\n0;5;5,691717\n0;2,75;3,808112\n0;0,5;2,925406\n5;2,75;5,327159\n7;0,5;5,414327\n"
)
TIMES = np.arange(0, 40, 0.1)
LOG = "Time (s),Roll (deg)\n" + "\n".join(f"{t:.1f},{5 * np.exp(-0.02 * t) * np.cos(t * np.pi / 2):.3f}" for t in TIMES)


@pytest.fixture
def vessel(user):
    return create_vessel(user, Snapshot(barge(kg=3, draught=3).vessel))


@pytest.fixture
def boat(user):
    return create_vessel(user, Snapshot(barge().vessel.model_copy(update={"hull": None, "lightship": None})))


def page(vessel, slug):
    return reverse("lightship:measurement", args=[vessel.pk, slug])


def upload(text):
    return {"file": io.BytesIO(text.encode())}


def pdf_text(api, run_jobs, response):
    assert response.status_code == 202
    run_jobs()
    content = api.get(f"{response['Location']}file/").getvalue()
    return " ".join(text_of(content).split())


def test_an_inclining_over_rest_is_adopted_and_printed(api, vessel, run_jobs):
    base, readings = f"/api/v1/vessels/{vessel.pk}/", box_test()
    rows = (f"5,{s['distance']},{1000 * s['deflections'][0]},{1000 * s['deflections'][1]}" for s in readings["shifts"])
    table = "\n".join(["Mass (t),Distance (m),Deflection 1 (mm),Deflection 2 (mm)", *rows])
    assert api.put(f"{base}sections/inclinings/", [readings | {"shifts": []}], format="json").status_code == 200
    assert "add weight shifts" in api.get(f"{base}measurements/inclining/?name=Box").json()["message"]
    assert (
        api.put(f"{base}measurements/inclining/shifts/?name=Box", upload(table), format="multipart").status_code == 200
    )

    assert api.get(f"{base}measurements/inclining/?name=Box").json()["lightship"]["vcg"] == pytest.approx(4)
    adopted = api.post(f"{base}measurements/inclining/adopt/?name=Box").json()
    assert adopted == {"mass": 2880, "lcg": 30, "tcg": 0, "vcg": 4, "source": "inclining"}
    assert api.get(f"{base}sections/lightship/").json() == adopted
    assert "Lightship 2880.0 t, KG 4.000 m" in pdf_text(
        api, run_jobs, api.post(f"{base}measurements/inclining/pdf/?name=Box")
    )


def test_an_inclining_is_edited_and_adopted_on_its_page(api, signed_in, vessel):
    api.put(f"/api/v1/vessels/{vessel.pk}/sections/inclinings/", [box_test()], format="json")
    shown = signed_in.get(page(vessel, "inclining"), follow=True)
    renamed = signed_in.post(
        f"{page(vessel, 'inclining')}?name=Box", fields_of(shown) | {"name": "At the quay"}, follow=True
    )
    assert "KG 4.000 m" in renamed.text

    stale = {"name": "At the quay", "version": shown.context["version"]}
    assert (
        "Someone has changed" in signed_in.post(reverse("lightship:adopt", args=[vessel.pk]), stale, follow=True).text
    )
    fresh = stale | {"version": renamed.context["version"]}
    assert (
        "Adopted as the lightship"
        in signed_in.post(reverse("lightship:adopt", args=[vessel.pk]), fresh, follow=True).text
    )


def test_readings_are_pasted_for_a_boat_without_a_hull(api, signed_in, boat, run_jobs):
    typed = fields_of(signed_in.get(page(boat, "roll-test"))) | {"weights": "0.5", "_table": "readings"}
    refused = signed_in.post(page(boat, "roll-test"), typed | {"_pasted": ROLLS.replace("2,925406", "three")})
    assert "row 4, column C" in refused.text
    assert "5,414327" in refused.text
    assert snapshot_of(boat).vessel.roll_test is None

    assert "GM is 1.000 m" in signed_in.post(page(boat, "roll-test"), typed | {"_pasted": ROLLS}, follow=True).text
    route = f"/api/v1/vessels/{boat.pk}/measurements/roll-test/"
    assert api.get(route).json()["rigid_body"]["gm"] == pytest.approx(1.9, abs=1e-3)
    assert "The nine stages" in pdf_text(api, run_jobs, api.post(f"{route}pdf/"))


@pytest.mark.parametrize(
    ("slug", "section", "words"),
    [
        ("simple-roll-test", {"factor": 0.8, "runs": [{"rolls": 5, "time": 48}]}, "GM is about 1.00 m"),
        (
            "roll-test-plan",
            {
                "weights": 1,
                "displacement": 5,
                "gm": 1,
                "period": 3,
                "repeats": 2,
                "positions": [{"offset": x, "height": z} for x, z in ((0, 5), (0, 3), (0, 1), (4, 1))],
            },
            "would capsize her",
        ),
    ],
)
def test_page_route_and_report_agree(api, signed_in, boat, run_jobs, slug, section, words):
    base = f"/api/v1/vessels/{boat.pk}/"
    assert api.get(f"{base}measurements/{slug}/").status_code == 404
    api.put(f"{base}sections/{slug.replace('-', '_')}/", section, format="json")
    assert api.get(f"{base}measurements/{slug}/").status_code == 200
    assert words in signed_in.get(page(boat, slug)).text
    assert words in pdf_text(api, run_jobs, api.post(f"{base}measurements/{slug}/pdf/"))


def test_a_log_gives_a_period_that_becomes_a_reading(api, signed_in, boat, run_jobs):
    base, address = f"/api/v1/vessels/{boat.pk}/", reverse("lightship:log", args=[boat.pk])
    assert api.post(f"{base}measurements/roll-log/", upload(LOG), format="multipart").json()[
        "damped_period"
    ] == pytest.approx(4, abs=1e-4)
    assert "natural period is 4.000 s" in pdf_text(
        api, run_jobs, api.post(f"{base}measurements/roll-log/pdf/", upload(LOG), format="multipart")
    )

    api.put(f"{base}sections/roll_test/", {"weights": 0.5}, format="json")
    period = signed_in.post(address, {"_pasted": LOG}).context["period"]
    assert (
        "No result yet" in signed_in.post(address, {"offset": "0", "height": "5", "period": period}, follow=True).text
    )
    assert api.get(f"{base}sections/roll_test/").json()["readings"] == [{"offset": 0, "height": 5, "period": 3.9997}]
