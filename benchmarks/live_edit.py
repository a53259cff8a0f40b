"""How quickly the live editor answers a change to one tank of the example tanker, over HTTP on loopback.

Chromium opens each condition, and the request that its page sends is then repeated with one tank at a new level.
"""

import json
import random
import time
from urllib.parse import parse_qs

from playwright.sync_api import sync_playwright

from benchmarks.serving import percentile, site_with, spread, verdict
from tests.support.browser import launch, sign_in

EDITS_A_CONDITION, WARMING_EDITS, TARGET = 40, 4, 0.040


def requests_of_the_editor(server, vessel):
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(base_url=server.url)
        sign_in(page, server.username, server.password)
        for condition in server.api.get(f"{vessel}/conditions/").json()["results"]:
            with page.expect_request("**/live/") as sent:
                page.goto(f"/{vessel}/conditions/{condition['id']}/")
            yield parse_qs(sent.value.post_data, keep_blank_values=True)


def timed(server, address, form):
    start = time.perf_counter()
    answer = server.session.post(f"{server.url}/{address}", form).json()
    seconds = time.perf_counter() - start
    assert not answer.get("faults"), answer["faults"]
    return answer, seconds


def timings(server, vessel):
    """Seconds for each edit, each second request and each move of the slider."""
    choose = random.Random(1)
    answers, stages, pictures = [], [], []
    live = f"{vessel}/conditions/live/"
    for form in list(requests_of_the_editor(server, vessel)):
        opened = json.loads(form["cells"][0])
        for edit in range(-WARMING_EDITS, EDITS_A_CONDITION):
            tank = choose.choice(list(opened["tanks"]))
            tanks = opened["tanks"] | {tank: {"percent": f"{choose.uniform(2, 96):.2f}"}}
            form["cells"] = json.dumps(opened | {"tanks": tanks})
            answer, seconds = timed(server, live, form)
            if edit < 0:
                continue
            answers.append(seconds)
            pictures.append(timed(server, f"{live}picture/", form | {"heel": choose.randint(-60, 60)})[1])
            if answer["partial"]:
                stages.append(timed(server, live, form | {"stages": "true"})[1])
    return answers, stages, pictures


def main():
    with site_with("product_tanker") as (server, vessel):
        answers, stages, pictures = timings(server, vessel)
    met = percentile(answers, 95) < TARGET
    print(f"{len(answers)} changes to one tank: {spread(answers)} (target {1000 * TARGET:.0f} ms): {verdict(met)}")
    print(f"The second request, for a condition with transfer stages: {spread(stages)}")
    print(f"A move of the heel slider: {spread(pictures)}")


if __name__ == "__main__":
    main()
