"""The two readings of Load Lines' flooding, through the settings, pages and REST."""

from calc_engine.formats.vessel_file import read_vessel_path
from stability_site.studies import services
from stability_site.studies.study import STUDIES
from stability_site.vessels import services as vessels
from tests.support.faults import VERDICTS


def test_the_worse_reading_is_shown_until_the_designer_chooses(user, client, api, run_jobs):
    vessel = vessels.create_vessel(user, read_vessel_path(VERDICTS / "load_lines_outflow.yaml"), check=False)
    route, study = f"/api/v1/vessels/{vessel.pk}/studies/damage/", STUDIES["damage"]
    which = {"case": "COT 1S", "loading": "Load Lines initial condition"}
    client.force_login(user)

    def calculated():
        services.start(vessel, user, study)
        run_jobs()
        return api.get(route).json()["result"]["verdict"], client.get(
            f"{study.url(vessel.pk)}details/case/", which
        ).text

    verdict, page = calculated()
    assert verdict == "fail" and "19.0° of heel" in page and "No liquid runs out" in page
    vessels.save_section(vessel, user, "damage", {"load_line_outflow": "runs_out"})
    verdict, page = calculated()
    assert verdict == "pass" and "2.0° of heel" in page and "No liquid runs out" not in page
