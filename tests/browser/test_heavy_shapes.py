from playwright.sync_api import expect

from stability_site.vessels.building import MANY_BOXES
from tests.support.booklets import box
from tests.support.browser import save


def test_a_form_is_sent_again_once_its_job_has_built_the_ship(page, server):
    slices = [each for aft in range(MANY_BOXES + 1) for each in box((aft, aft + 1), z=(0, 5))]
    barge = {"name": "Sliced", "length_bp": len(slices), "breadth": 10, "depth": 5, "hull": {"boxes": slices}}
    vessel = server.api.post("vessels/", json=barge).json()["id"]
    page.goto(f"/vessels/{vessel}/sections/particulars/")
    page.locator('[name="particulars.depth"]').fill("4.9")
    save(page)
    expect(page.get_by_text("Particulars: saved.")).to_be_visible()
    assert server.api.get(f"vessels/{vessel}/").json()["depth"] == 4.9
    assert "build" in [job["kind"] for job in server.api.get("jobs/", params={"vessel": vessel}).json()["results"]]
