"""What every page relies on: the libraries under the content security policy, and a job's progress."""

from playwright.sync_api import expect

from tests.support.trial_jobs import Trial


def test_a_job_shows_its_progress_and_then_its_file(page, server, tmp_path):
    trial = Trial(tmp_path)
    page.goto(f"/jobs/{trial.submit(server.api).json()['id']}/")
    expect(page.get_by_text("50 % · Held")).to_be_visible()
    trial.release()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").click()
    assert download.value.path().read_bytes() == bytes(range(256))


def test_a_job_is_cancelled_from_its_page(page, server, tmp_path):
    page.goto(f"/jobs/{Trial(tmp_path).submit(server.api).json()['id']}/")
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("Cancelled")).to_be_visible()


def test_plotly_draws_curves_and_hulls_under_the_content_security_policy(page):
    page.add_script_tag(url="/static/plotly/plotly.min.js")
    mesh = {"type": "mesh3d", "x": [0, 1, 0], "y": [0, 0, 1], "z": [0, 1, 0], "i": [0], "j": [1], "k": [2]}
    # Drawn from a timer: code that Playwright evaluates directly is exempt from the policy.
    draw = """(trace) => new Promise((done, failed) => setTimeout(() => {
        const chart = document.querySelector("main").appendChild(document.createElement("div"));
        Plotly.newPlot(chart, [trace]).then(() => done(), failed);
    }))"""
    page.evaluate(draw, {"x": [0, 30], "y": [0, 1]})
    page.evaluate(draw, mesh)
    expect(page.locator(".scatterlayer .js-line")).to_have_count(1)
    expect(page.locator(".gl-container canvas").first).to_be_visible()


def test_the_api_can_be_browsed_and_tried_offline(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.get_by_role("navigation", name="Site").get_by_role("link", name="API").click()
    page.get_by_role("link", name="account", exact=True).click()
    page.locator(".opblock-summary-get").first.click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"username": "admin"')
    assert [url for url in asked if not url.startswith((server.url, "data:"))] == []
