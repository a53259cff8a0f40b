"""A duct that may be open is settled on the page of connections, and the condition follows."""

import yaml
from playwright.sync_api import expect

from tests.support.browser import open_page, save, type_in
from tests.support.faults import VERDICTS


def test_a_duct_is_said_to_be_open(page, server):
    ship = yaml.safe_load((VERDICTS / "cross_connected.yaml").read_text())
    ship["spaces"][1]["tank"]["overflow"] = [[30, -6, 5.9]]
    vessel = f"vessels/{server.api.post('vessels/', json=ship).json()['id']}/"
    editor = f"/{vessel}conditions/{server.api.get(f'{vessel}conditions/').json()['results'][0]['id']}/"
    page.goto(editor)
    expect(page.get_by_text("enter whether the duct between").first).to_be_visible()

    open_page(page, "Connections")
    page.get_by_role("button", name="Add connection").click()
    type_in(page, {"Name": "Duct"})
    for name in ("Wing P", "Wing S"):
        page.get_by_label("The two spaces").fill(name)
        page.get_by_label("The two spaces").press("Enter")
    page.get_by_label("Open at sea").select_option(label="Yes")
    save(page)
    expect(page.get_by_label("Name", exact=True)).to_have_value("Duct")

    open_page(page, "Spaces and tanks")
    page.get_by_role("row", name="Wing S").get_by_role("link").click()
    expect(page.locator("#preview")).to_contain_text("Joined to Wing P: open at sea.")
    expect(page.locator("#preview")).to_contain_text("holds 98.3% at most")

    page.goto(editor)
    expect(page.locator('[data-figure-of="gm_fluid"]')).to_contain_text("0.003")
