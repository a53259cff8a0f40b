"""No page or route asks the database more often as tanks, conditions and vessels multiply."""

from django.db import connection
from django.test.utils import CaptureQueriesContext

from stability_site.conditions import services
from stability_site.vessels.services import create_vessel, save_part
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.conditions import everyday_requests, tank_barge


def test_ten_times_the_size_takes_no_more_queries(signed_in, user, run_jobs):
    def counts(tanks, conditions, vessels):
        vessel, *_ = [create_vessel(user, tank_barge(tanks, conditions), check=False) for _ in range(vessels)]
        row, changed = (
            vessel.conditions.first(),
            snapshot_of(vessel).vessel.conditions[0].model_copy(update={"notes": "A"}),
        )
        steps = {
            "Saving a condition": lambda client: save_part(row, user, changed, version=None),
            "Calculating them all": lambda client: (services.refresh(vessel, user), run_jobs()),
            **everyday_requests(vessel),
        }
        found = {}
        for name, step in steps.items():
            with CaptureQueriesContext(connection) as queries:
                answer = step(signed_in)
            assert getattr(answer, "status_code", 200) in (200, 202), name
            # A job reports its progress by the clock.
            found[name] = sum(not query["sql"].startswith('UPDATE "jobs_job" SET "progress"') for query in queries)
        run_jobs()
        return found

    assert counts(2, 2, 1) == counts(20, 20, 9)
