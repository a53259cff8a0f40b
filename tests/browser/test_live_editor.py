"""The live editor in Chromium, on the box barge."""

import pytest
import yaml
from playwright.sync_api import expect

from tests.support.browser import type_cells
from tests.support.conditions import barge_draught, barge_gm
from tests.support.vessels import CASES


@pytest.fixture
def dry(server):
    """The REST path of the barge's first condition, which is also that of its editor."""
    barge = yaml.safe_load((CASES / "barge.yaml").read_text())
    barge["frames"] = {"spacings": [{"from_frame": 0, "spacing": 0.6}]}
    conditions = f"vessels/{server.api.post('vessels/', json=barge).json()['id']}/conditions/"
    return f"{conditions}{server.api.get(conditions).json()['results'][0]['id']}/"


@pytest.fixture
def editor(page, dry):
    page.goto(f"/{dry}")
    expect(figure(page, "gm_fluid")).to_contain_text(f"{barge_gm(1600):.3f}")
    return page


def figure(page, name):
    return page.locator(f'[data-figure-of="{name}"]')


def weight(page, row, column):
    return page.locator('[data-grid="items"] tbody tr').nth(row).get_by_label(column, exact=True)


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            const event = new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true});
            document.activeElement.dispatchEvent(event);
        }""",
        text,
    )


def test_a_condition_is_edited_by_keyboard_and_saved(editor, server, dry):
    page, keys = editor, editor.keyboard
    page.get_by_label("Centre, per cent").focus()
    for _ in range(3):
        keys.press("ArrowRight")
    keys.type("2\n")
    expect(page.get_by_label("Centre, mass")).to_have_value("196.8")
    expect(page.get_by_label("Centre, per cent")).to_have_value("50.0")
    expect(page.get_by_role("row", name="Centre")).to_contain_text("Actual level (LL61 3.1)")
    expect(figure(page, "draught_aft")).to_contain_text(f"{barge_draught(1600 + 196.8):.3f}")

    expect(page.get_by_label("Wing S, sounding")).to_be_focused()
    keys.type("9")
    expect(page.locator("#summary")).to_contain_text("Wing S: overfilled")
    expect(page.locator("#summary")).not_to_contain_text("criteria are met")
    expect(page.locator("#details")).to_be_empty()
    keys.press("Escape")
    expect(page.locator("#summary")).to_contain_text("The intact criteria are met")

    page.get_by_role("button", name="Fill all water ballast to 98%").click()
    expect(page.get_by_label("Centre, sounding")).to_have_value("3.92")
    keys.press("Control+z")
    expect(page.get_by_label("Centre, mass")).to_have_value("196.8")

    page.get_by_role("tab", name="Weights").click()
    weight(page, 1, "Name").focus()
    type_cells(page, "Crane", "20", "#50", "1.2 S", "8")
    expect(figure(page, "heel")).to_contain_text("S")
    weight(page, 2, "Name").focus()
    paste(page, "Item\tVCG\tLCG\tTCG\tMass\nBoat\t7,5\t30\t2,4 P\t10\nTotal\t\t\t\t10\n")
    expect(figure(page, "heel")).to_have_text("0.0")
    expect(page.locator("#details .js-plotly-plot").first).to_be_visible()

    page.get_by_label("Heel", exact=True).fill("30")
    expect(page.locator("#heel-caption")).to_contain_text("30.0° S · GZ")
    page.get_by_role("tab", name="Settings").click()
    page.get_by_label("Free-surface method").select_option("inertia")
    expect(page.locator("#save-state")).to_have_text("Unsaved changes")
    keys.press("Control+s")
    expect(page.locator("#save-state")).to_have_text("Saved")

    stored = server.api.get(dry).json()
    assert (stored["tanks"], stored["free_surface"]) == ({"Centre": {"sounding": 2}}, "inertia")
    positions = [[item[key] for key in ("name", "lcg", "tcg", "vcg")] for item in stored["items"][1:]]
    assert positions == [["Crane", 30, -1.2, 8], ["Boat", 30, 2.4, 7.5]]


def test_a_slow_answer_is_never_shown_for_a_later_edit(editor):
    page, held = editor, []
    page.route("**/live/", lambda route: held.append(route))
    page.get_by_role("tab", name="Weights").click()
    with page.expect_request("**/live/"):
        weight(page, 0, "Mass").fill("1000")
    weight(page, 0, "Mass").fill("1200")
    weight(page, 0, "Mass").fill("1400")
    with page.expect_request("**/live/"):
        held[0].continue_()
    expect(page.locator("#editor")).to_have_attribute("aria-busy", "true")
    assert len(held) == 2
    assert f"{barge_gm(1000):.3f}" not in page.locator("#summary").inner_text()
    held[1].continue_()
    expect(figure(page, "gm_fluid")).to_contain_text(f"{barge_gm(1400):.3f}")

    page.unroute("**/live/")
    page.route("**/live/", lambda route: route.fulfill(body="<p>Down for maintenance</p>", content_type="text/html"))
    weight(page, 0, "Mass").fill("1500")
    expect(page.locator("#summary")).to_contain_text("No verdict")
    expect(page.locator("#details")).to_be_empty()


def test_a_clash_keeps_what_was_typed(editor, server, dry):
    page = editor
    page.get_by_label("Centre, per cent").fill("70")
    server.api.patch(dry, json={"tanks": {"Centre": 20}}, headers={"If-Match": "*"}).raise_for_status()
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.locator("#conflict")).to_contain_text("someone else has changed")
    expect(page.get_by_label("Centre, per cent")).to_have_value("70")
    assert server.api.get(dry).json()["tanks"] == {"Centre": 20}
    page.get_by_role("button", name="Replace theirs with mine").click()
    expect(page.locator("#save-state")).to_have_text("Saved")
    assert server.api.get(dry).json()["tanks"] == {"Centre": 70}
