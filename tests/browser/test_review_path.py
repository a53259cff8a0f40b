"""A booklet from draft to approval through all three roles, against the real server and workers."""

from playwright.sync_api import expect

from tests.support.booklets import COASTER
from tests.support.pdf import read_pdf

PRINTING = 300_000  # ms


def downloaded(page, link):
    with page.expect_download() as download:
        page.get_by_role("link", name=link, exact=True).click()
    return download.value.path()


def cover_of(path):
    return " ".join(read_pdf(path.read_bytes()).pages[0].extract_text().split())


def test_from_draft_to_approval(page_for, server):
    data = COASTER | {"name": "Coaster under review", "conditions": COASTER["conditions"][:1]}
    vessel = server.api.post("vessels/", json=data).json()["id"]
    pages = []
    for role in ("designer", "checker", "reviewer"):
        name = f"review-{role}"
        password = server.api.post("people/", json={"username": name}).json()["password"]
        server.api.post(f"vessels/{vessel}/members/", json={"username": name, "role": role}).raise_for_status()
        pages.append(page_for(server, name, password))
        pages[-1].on("dialog", lambda dialog: dialog.accept())
        pages[-1].get_by_role("link", name=data["name"]).click()
    designer, checker, reviewer = pages
    expect(reviewer.locator("main")).to_contain_text("Nothing has been issued to you")

    designer.get_by_role("link", name="Booklets").click()
    designer.get_by_role("button", name="Make a draft booklet").click()
    expect(designer.locator("#latest")).to_contain_text("Revision A, draft", timeout=PRINTING)
    assert "DRAFT" in cover_of(downloaded(designer, "Download PDF"))

    checker.get_by_role("link", name="Booklets").click()
    checker.get_by_role("link", name="Open the review").click()
    expect(checker.locator("#findings")).to_contain_text("Missing: Full load, arrival")
    checker.get_by_role("button", name="Mark as checked").click()
    expect(checker.locator("#state")).to_contain_text("Checked")

    designer.get_by_role("link", name="Open the review").click()
    designer.get_by_label("Why it is issued despite the findings").fill("She trades within the harbour.")
    designer.get_by_role("button", name="Issue revision A").click()
    expect(designer.locator("#state")).to_contain_text("Issued", timeout=PRINTING)

    reviewer.reload()
    reviewer.get_by_role("link", name="Open the review").click()
    expect(reviewer.locator("#history")).to_contain_text("She trades within the harbour.")
    pdf = downloaded(reviewer, "Download PDF")
    assert "Issued for approval" in cover_of(pdf) and "DRAFT" not in cover_of(pdf)
    assert downloaded(reviewer, "Vessel file with geometry").read_bytes().startswith(b"PK")
    reviewer.get_by_label("About").select_option(label="Full, departure")
    reviewer.get_by_label("Comment", exact=True).fill("Is the crew included?")
    reviewer.get_by_role("button", name="Add the comment").click()
    expect(reviewer.locator("#comments")).to_contain_text("Condition: Full, departure")

    designer.reload()
    designer.get_by_text("Reply", exact=True).click()
    designer.get_by_label("Your reply").fill("She is unmanned.")
    designer.get_by_role("button", name="Send the reply").click()
    expect(designer.locator("#comments .border-start")).to_contain_text("She is unmanned.")

    reviewer.get_by_role("link", name="Verify").click()
    reviewer.get_by_role("button", name="Recalculate").click()
    expect(reviewer.locator("main")).to_contain_text("It agrees.", timeout=PRINTING)
    reviewer.get_by_role("link", name="Back to the review").click()
    expect(reviewer.locator("#comments")).to_contain_text("She is unmanned.")
    reviewer.get_by_role("button", name="Approve").click()
    expect(reviewer.locator("#state")).to_contain_text("Approved")

    reviewer.get_by_role("link", name="Identify a PDF").click()
    reviewer.get_by_label("PDF").set_input_files(pdf)
    reviewer.get_by_role("button", name="Identify").click()
    expect(reviewer.locator("#identity")).to_contain_text("It was approved by review-reviewer")
    designer.goto(f"/vessels/{vessel}/")
    expect(designer.locator("main")).to_contain_text("Revision A has been approved.")
