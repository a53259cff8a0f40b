"""20 clients submit 1,000 conditions of the example cargo ship to a server on loopback, and wait for each result.

The script starts the server and its workers, on SQLite and the file broker. The clients share their cores.
"""

import argparse
import random
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from benchmarks.serving import site_with, spread, verdict
from tests.support.server import Api


def variants(departure, count):
    """Each differs in one tank and one weight, so that no answer could come from a cache."""
    choose = random.Random(1)
    for number in range(count):
        tanks = departure["tanks"] | {choose.choice(list(departure["tanks"])): choose.uniform(2, 96)}
        items = [*departure["items"], {"name": "Marker", "mass": 1 + number / 100, "lcg": 50, "vcg": 8}]
        yield departure | {"name": f"Variant {number}", "tanks": tanks, "items": items}


def is_answer_to(condition, result):
    masses = {weight["name"]: weight["mass"] for weight in result["weights"]}
    return result["name"] == condition["name"] and masses["Marker"] == condition["items"][-1]["mass"]


def client(server, vessel, conditions):
    api, outcomes = Api(server.url, server.token), []
    for condition in conditions:
        start = time.perf_counter()
        answer = api.post(
            f"{vessel}/conditions/calculate/?wait=30", json=condition, headers={"Idempotency-Key": condition["name"]}
        )
        while answer.ok and not answer.json()["finished_at"]:
            answer = api.get(answer.json()["url"], params={"wait": 30})
        outcome = answer.json()["state"] if answer.ok else f"HTTP {answer.status_code}"
        if outcome == "succeeded" and not is_answer_to(condition, answer.json()["result"]):
            outcome = "another condition's result"
        outcomes.append((outcome, time.perf_counter() - start))
    return outcomes


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--conditions", type=int, default=1000)
    asked = parser.parse_args()
    with site_with("general_cargo") as (server, vessel):
        conditions = list(variants(server.api.get(f"{vessel}/conditions/").json()["results"][0], asked.conditions))
        shares = [conditions[first :: asked.clients] for first in range(asked.clients)]
        start = time.perf_counter()
        with ThreadPoolExecutor(asked.clients) as pool:
            outcomes = [one for share in pool.map(lambda share: client(server, vessel, share), shares) for one in share]
        singly = time.perf_counter() - start
        jobs = server.api.get("jobs/", params={"state": "succeeded", "page_size": 1}).json()["count"]

        start, batch = time.perf_counter(), conditions[:500]
        job = server.api.post(f"{vessel}/conditions/calculate-batch/", json={"conditions": batch}).json()
        results = server.api.finished(job)["result"]["conditions"]
        together = time.perf_counter() - start
        assert all(is_answer_to(*pair) for pair in zip(batch, results, strict=True))
        logged = server.log.count(" ERROR ")

    counts = Counter(outcome for outcome, _ in outcomes)
    print(f"{asked.clients} clients, {len(outcomes)} conditions: {singly:.1f} s, {len(outcomes) / singly:.1f} a second")
    print(f"From submission to result: {spread([seconds for _, seconds in outcomes])}")
    print(f"One batch of {len(batch)}: {together:.1f} s, {len(batch) / together:.1f} a second")
    met = counts["succeeded"] == jobs == len(conditions) and not logged
    print(f"{dict(counts)}, {jobs} jobs stored, {logged} errors logged. None lost, no server error: {verdict(met)}")


if __name__ == "__main__":
    main()
