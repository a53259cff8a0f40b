from datetime import timedelta

import pytest
from django.db import transaction
from django.db.models import F

from calc_engine.errors import InputError
from stability_site.jobs import messages, recovery, runner, services
from stability_site.jobs.handlers import HANDLERS, Handler, Outcome, OutputFile, Split
from stability_site.jobs.models import Job, JobFile
from stability_site.vessels.models import Role, Vessel

PDF = OutputFile("Booklet.pdf", "application/pdf", b"%PDF\x00\xff")


@pytest.fixture
def vessel(user):
    vessel = Vessel.objects.create(name="Barge", length_bp=60, breadth=12, depth=4)
    vessel.memberships.create(user=user, role=Role.DESIGNER)
    return vessel


@pytest.fixture
def start(monkeypatch, user, vessel):
    """Submit a function as a job."""

    def submit(function, *, part=None, **options):
        monkeypatch.setitem(HANDLERS, "test", Handler(function, "Test <job>", "short"))
        monkeypatch.setitem(HANDLERS, "test.part", Handler(part, "Part", "short"))
        return services.submit("test", **{"user": user, "vessel": vessel, **options})

    return submit


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(messages, "send_after_commit", lambda jobs: ids.extend(job.pk for job in jobs))
    return ids


def latest(job):
    return Job.objects.get(pk=job.pk)


def let_the_lease_run_out():
    Job.objects.update(touched_at=F("touched_at") - timedelta(minutes=2))


def test_a_job_gives_its_result_and_file_only_once_it_has_succeeded(start, run_jobs, api, signed_in):
    job = start(lambda run: Outcome({"double": 2 * run.payload}, PDF), payload=21)
    url = f"/api/v1/jobs/{job.pk}/"
    assert [api.get(url + route).status_code for route in ("result/", "file/")] == [409, 409]
    assert "Waiting for a worker" in signed_in.get(f"/jobs/{job.pk}/progress/").text
    run_jobs()
    body = api.get(url).json()
    assert (body["state"], body["progress"], body["result"]) == ("succeeded", 1, {"double": 42})
    assert api.get(body["result_url"]).json() == {"double": 42}
    assert api.get(body["file_url"], HTTP_ACCEPT="application/pdf").content == PDF.content
    assert signed_in.get(f"/jobs/{job.pk}/file/").content == PDF.content
    assert signed_in.get(f"/jobs/{job.pk}/progress/")["HX-Refresh"] == "true"
    assert api.post(url + "cancel/").status_code == 409


def test_workers_hear_of_a_job_only_after_commit(start, django_capture_on_commit_callbacks):
    before = messages.count_waiting("short")
    with django_capture_on_commit_callbacks(execute=True):
        start(Outcome)
        with pytest.raises(ZeroDivisionError), transaction.atomic():
            start(Outcome)
            raise ZeroDivisionError
        assert messages.count_waiting("short") == before
    assert messages.count_waiting("short") == before + 1


def test_bad_input_fails_the_job_with_its_problems(start, run_jobs, signed_in):
    def refuse(run):
        raise InputError("is <open>\x00", "hull")

    job = start(refuse)
    run_jobs()
    assert (latest(job).state, latest(job).problems) == ("failed", [{"field": "hull", "message": "is <open>?"}])
    assert "is &lt;open&gt;" in signed_in.get(f"/jobs/{job.pk}/").text


def test_a_fault_while_saving_leaves_no_result_and_no_file(start):
    job = start(lambda run: Outcome(1, PDF, save=lambda: 1 / 0))
    runner.run(job.pk)
    job = latest(job)
    assert (job.state, job.result, job.has_file, JobFile.objects.count()) == ("failed", None, False, 0)
    assert "ZeroDivisionError" in job.message


@pytest.mark.parametrize("reports_progress", [True, False])
def test_a_cancelled_job_stops_and_saves_nothing(start, run_jobs, api, reports_progress):
    reached = []

    def work(run):
        assert api.post(f"/api/v1/jobs/{run.job.pk}/cancel/").json()["state"] == "cancelled"
        if reports_progress:
            run.progress(0.5)
            reached.append("more work")
        return Outcome(file=PDF, save=lambda: reached.append("save"))

    job = start(work)
    run_jobs()
    assert (latest(job).state, reached, JobFile.objects.count()) == ("cancelled", [], 0)


def test_parts_are_merged_once_in_order_over_several_rounds(start):
    calls = []

    def whole(run):
        calls.append((run.round, pytest.approx(run.job.progress)))
        if run.round < 3:
            return Split("test.part", [[1, 2, 3], [], [4]][run.round], until=0.3 * (run.round + 1))
        return Outcome([part.result for part in run.job.parts.order_by("position")])

    job = start(whole, part=lambda run: Outcome(run.payload**2))
    runner.run(job.pk)
    for part in list(job.parts.order_by("-position")) * 2:
        runner.run(part.pk)
    runner.run_queued(raise_errors=True)
    assert calls == [(0, 0), (1, 0.3), (2, 0.3), (3, 0.9)]
    assert Job.objects.get().result == [1, 4, 9, 16]


def test_a_new_job_does_not_wait_behind_the_parts_of_an_earlier_one(start, sent):
    divided = start(lambda run: Split("test.part", [1]))
    runner.run(divided.pk)
    part = divided.parts.get()
    assert runner.next_in_turn(part.pk) == part.pk
    later = start(Outcome)
    assert runner.next_in_turn(part.pk) == later.pk and sent[-1] == part.pk


def test_a_failed_part_fails_the_whole_and_stops_the_others(start, run_jobs):
    ran = []

    def part(run):
        ran.append(run.payload)
        raise InputError("No such space")

    start(lambda run: Split("test.part", [1, 2, 3]), part=part)
    run_jobs()
    assert len(ran) == 1
    assert list(Job.objects.values_list("state", "message")) == [("failed", "No such space")]


def test_a_worker_that_was_given_up_for_dead_cannot_end_the_job(start, sent):
    saved = []
    job = start(Outcome)
    first = runner.claim(job.pk)
    recovery.sweep()
    assert runner.claim(job.pk) is None
    let_the_lease_run_out()
    recovery.sweep()
    second = runner.claim(job.pk)
    for name, claimed in (("first", first), ("second", second), ("second again", second)):
        runner.succeed(claimed, Outcome(name, save=lambda name=name: saved.append(name)))
    assert (latest(job).result, saved, sent) == ("second", ["second"], [job.pk] * 2)


def test_a_job_that_keeps_killing_its_worker_fails_clearly(start):
    job = start(Outcome)
    for _ in range(3):
        assert runner.claim(job.pk)
        let_the_lease_run_out()
        recovery.sweep()
    assert latest(job).state == "failed" and "stopped 3 times" in latest(job).message


@pytest.mark.parametrize(("backlog", "messages_sent"), [(0, 2), (5, 1)])
def test_a_message_is_sent_again_only_when_it_is_lost(start, sent, monkeypatch, backlog, messages_sent):
    monkeypatch.setattr(messages, "count_waiting", lambda queue: backlog)
    start(Outcome)
    let_the_lease_run_out()
    recovery.sweep()
    assert len(sent) == messages_sent


@pytest.mark.parametrize(
    ("role", "read", "stop"), [(None, 404, 404), (Role.REVIEWER, 404, 404), (Role.CHECKER, 200, 403)]
)
def test_jobs_are_for_those_who_work_on_the_vessel(
    start, run_jobs, vessel, make_user, api_for, client_for, role, read, stop
):
    other = make_user("other")
    if role:
        vessel.memberships.create(user=other, role=role)
    job, private = start(Outcome), start(lambda run: Outcome(file=PDF), vessel=None)
    run_jobs()
    rest, pages = api_for(other), client_for(other)
    for route in ("", "result/", "file/"):
        assert rest.get(f"/api/v1/jobs/{job.pk}/{route}").status_code == read
        assert rest.get(f"/api/v1/jobs/{private.pk}/{route}").status_code == 404
    for route in ("", "progress/", "file/"):
        assert pages.get(f"/jobs/{job.pk}/{route}").status_code == read
    assert pages.get(f"/vessels/{vessel.pk}/jobs/").status_code == read
    assert rest.post(f"/api/v1/jobs/{job.pk}/cancel/").status_code == stop
    assert pages.post(f"/jobs/{job.pk}/cancel/").status_code == stop
    assert rest.get("/api/v1/jobs/").json()["count"] == (read == 200)


def test_lists_of_jobs_take_no_more_queries_as_they_grow(start, vessel, api, signed_in, django_assert_max_num_queries):
    for _ in range(30):
        start(Outcome)
    with django_assert_max_num_queries(4):
        assert api.get(f"/api/v1/jobs/?vessel={vessel.pk}&state=queued").json()["count"] == 30
    with django_assert_max_num_queries(8):
        assert signed_in.get(f"/vessels/{vessel.pk}/jobs/").text.count("Test &lt;job&gt;") == 30


def test_background_work_waits_for_every_other_job_and_goes_oldest_first(start, sent, monkeypatch):
    monkeypatch.setattr(runner, "STANDING_ASIDE", 0)

    def divided(run):
        return Outcome() if run.round else Split("test.part", [1])

    with services.in_background():
        first, second = start(divided), start(divided)
    runner.run(first.pk)
    part, asked = first.parts.get(), start(divided)
    assert [job.queue for job in (first, part, asked)] == ["background", "background", "short"]
    for _ in ("while it waits", "while it runs"):
        sent.clear()
        assert runner.next_in_background(part.pk) is None and sent == [part.pk]
        runner.claim(asked.pk)
    services.cancel(asked)
    assert runner.next_in_background(second.pk) == part.pk and sent[-1] == second.pk


@pytest.mark.parametrize("route", ["/jobs/{}/progress/", "/api/v1/jobs/{}/?wait=0.001"])
def test_a_background_job_is_promoted_for_whoever_waits_for_it(start, sent, signed_in, run_jobs, route):
    def divided(run):
        return Outcome("done") if run.round else Split("test.part", [1, 2, 3])

    with services.in_background():
        job = start(divided, part=lambda run: Outcome())
    runner.run(job.pk)
    done, in_hand, waiting = job.parts.order_by("position")
    runner.run(done.pk)
    slow = runner.claim(in_hand.pk)
    signed_in.get(f"/vessels/{job.vessel_id}/jobs/")
    assert latest(job).queue == "background"
    sent.clear()
    signed_in.get(route.format(job.pk))
    assert sent == [in_hand.pk, waiting.pk] and set(Job.objects.values_list("queue", flat=True)) == {"long"}
    # The background worker can neither take a part by its old message, nor end the one that it had.
    assert runner.next_in_background(waiting.pk) is None and runner.claim(waiting.pk, "background") is None
    runner.succeed(slow, Outcome())
    assert latest(job).parts_left == 2
    run_jobs()
    assert latest(job).result == "done"
