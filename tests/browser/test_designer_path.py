"""A designer's whole path, as docs/first-booklet.md tells it, against the real server and workers."""

from playwright.sync_api import expect

from tests.support.browser import box_fields, open_page, save, type_cells, type_in
from tests.support.conditions import barge_draught, barge_gm, barge_stl
from tests.support.pdf import text_of


def downloaded_text(page, link):
    with page.expect_download() as download:
        link.click()
    return text_of(download.value.path().read_bytes())


def model_the_barge(page):
    page.get_by_role("link", name="New vessel").click()
    main = {"Length between perpendiculars": "60", "Moulded breadth": "12", "Moulded depth": "7"}
    type_in(page, {"Name": "First barge", **main})
    page.get_by_role("button", name="Create vessel").click()

    open_page(page, "Import")
    page.get_by_label("Geometry file").set_input_files(
        {"name": "hull.stl", "mimeType": "model/stl", "buffer": barge_stl()}
    )
    page.get_by_role("button", name="Upload and preview").click()
    expect(page.locator(".readouts")).to_contain_text("5040.00")
    page.get_by_role("button", name="Confirm and import").click()

    open_page(page, "Spaces and tanks")
    page.get_by_role("link", name="Add tank").click()
    type_in(page, {"Name": "Centre", **box_fields(("24", "36"), ("4 S", "4 P"), ("-1", "4"))})
    page.get_by_label("Content").select_option("ballast")
    save(page)
    expect(page.get_by_role("row", name="Centre")).to_contain_text("384.0")

    open_page(page, "Openings")
    page.get_by_role("link", name="Add opening").first.click()
    type_in(page, {"Name": "Vent", "Position: x": "20", "Position: y": "5 P", "Position: z": "7.6"})
    page.get_by_label("Kind").select_option("unprotected")
    page.get_by_label("Mirrored pair").check()
    save(page)
    expect(page.get_by_role("link", name="Vent S")).to_be_visible()

    open_page(page, "Lightship")
    type_in(page, {"Mass": "900", "LCG": "30", "VCG": "3.8"})
    save(page)


def test_from_a_hull_file_to_the_booklet(page):
    model_the_barge(page)
    summary = page.locator("#summary")

    open_page(page, "Conditions")
    page.get_by_role("button", name="New condition").click()
    expect(summary).to_contain_text(f"{barge_draught(0):.3f}")
    page.get_by_label("Name of the condition").fill("Laden")
    page.get_by_role("tab", name="Weights").click()
    page.get_by_placeholder("Add a weight").click()
    type_cells(page, "Cargo", "1600", "30", "", "9")
    expect(summary).to_contain_text("Does not comply")
    page.keyboard.press("Backspace")
    page.keyboard.type("4.1")
    expect(summary).to_contain_text(f"{barge_gm(1600):.3f}")
    expect(summary).to_contain_text("The intact criteria are met")
    page.get_by_role("tab", name="Tanks").click()
    page.get_by_label("Centre, per cent").fill("50")
    draught = f"{barge_draught(1600 + 196.8):.3f}"
    expect(summary).to_contain_text(draught)
    expect(page.locator('#details [data-chart="gz"] .js-line').first).to_be_visible()
    save(page)
    expect(page.locator("#save-state")).to_have_text("Saved")

    open_page(page, "Conditions")
    expect(page.get_by_role("row", name="Laden")).to_contain_text("Pass")
    page.get_by_role("link", name="Results", exact=True).click()
    expect(page.locator('[data-result="current"]')).to_contain_text(draught)
    page.get_by_role("button", name="PDF").click()
    assert draught in downloaded_text(page, page.get_by_role("link", name="Download"))

    open_page(page, "Hydrostatics")
    expect(page.locator('[data-result="current"]')).to_contain_text("Displacement")

    open_page(page, "Booklets")
    page.get_by_role("button", name="Make a draft booklet").click()
    download = page.get_by_role("link", name="Download PDF").first
    download.wait_for(timeout=300_000)
    booklet = downloaded_text(page, download)
    assert "First barge" in booklet
    assert "Laden" in booklet
    assert draught in booklet
