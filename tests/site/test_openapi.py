"""The OpenAPI document, and requests that Schemathesis makes from it.

The suite sends each operation a few. For a longer search set FUZZ_EXAMPLES, and FUZZ_SEED for a different one.
"""

import json
import os
import re
import sys
import traceback
from collections import defaultdict
from contextlib import contextmanager
from unittest import mock

import hypothesis
import pytest
import schemathesis
from django.core import signals
from django.core.cache import cache
from django.core.handlers.wsgi import WSGIHandler
from django.db import close_old_connections
from django.urls import resolve
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema
from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match
from schemathesis.core.failures import FailureGroup
from schemathesis.specs.openapi.checks import content_type_conformance, status_code_conformance

from stability_site.accounts.models import Token
from stability_site.conditions import services as conditions
from stability_site.lightship.measurements import MEASUREMENTS
from stability_site.vessels.storage.snapshots import snapshot_of
from tests.support.furnished import furnished, run_jobs, undone, without_printing
from tests.support.routes import addresses, routes

EXAMPLES, SEED = int(os.environ.get("FUZZ_EXAMPLES", 0)), int(os.environ.get("FUZZ_SEED", 1))
PAGE = {"count", "next", "previous", "results"}


@pytest.fixture(scope="session")
def document():
    GENERATOR_STATS.reset()
    return json.loads(json.dumps(SchemaGenerator().get_schema(public=True), default=str))


@pytest.fixture(scope="module")
def site(django_db_setup, django_db_blocker):
    with furnished("Trial", django_db_blocker) as site, without_printing():
        yield site


def operations(document):
    return [(path, method, entry) for path, item in document["paths"].items() for method, entry in item.items()]


def resolved(document, schema):
    return document["components"]["schemas"][schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema


def test_the_document_is_valid(document):
    assert [*GENERATOR_STATS._warn_cache, *GENERATOR_STATS._error_cache] == []
    validate_schema(document)
    named = set(re.findall(r'"#/components/schemas/([^"]+)"', json.dumps(document)))
    assert named - set(document["components"]["schemas"]) == set()
    ids = [entry["operationId"] for *_, entry in operations(document)]
    assert len(ids) == len(set(ids))


def test_every_operation_is_described_with_its_answers_and_the_one_error_format(document):
    for path, method, entry in operations(document):
        answers = entry["responses"]
        assert entry.get("summary") or entry.get("description"), (method, path)
        assert answers["4XX"]["content"]["application/json"]["schema"] == {"$ref": "#/components/schemas/Error"}
        assert [code for code in answers if code != "204" and "content" not in answers[code]] == [], (method, path)
        assert method not in ("put", "patch") or "requestBody" in entry, (method, path)


def test_every_list_comes_in_pages(document):
    """A section is a value of the vessel file, which may be a list, and is read and written whole."""
    for path, method, entry in operations(document):
        content = entry["responses"].get("200", {}).get("content", {}).get("application/json")
        if method == "get" and content and "/sections/" not in path:
            schema = resolved(document, content["schema"])
            assert schema.get("type") != "array", path
            if "results" in schema.get("properties", {}):
                assert set(schema["properties"]) == PAGE, path
                assert {"page", "page_size"} <= {parameter["name"] for parameter in entry["parameters"]}, path


def real_addresses(site, document):
    """For each path of the document, the values that lead to real objects."""
    found = {}
    for name, parameters in routes().items():
        if name.startswith("api-") and name not in ("api-schema", "api-docs"):
            (address,) = addresses(site, name, parameters)
            values = {"id" if key == "pk" else key: str(value) for key, value in resolve(address).kwargs.items()}
            path = re.sub(r"\(\?P<(\w+)>.*?\)|<\w+:(\w+)>", lambda m: f"{{{m[1] or m[2]}}}", resolve(address).route)
            found["/" + path.replace("{pk}", "{id}").replace("^", "").removesuffix("$")] = address, values
    assert set(found) == set(document["paths"]), "every route is in the document"
    return found


@contextmanager
def in_process():
    """The site as a WSGI application inside the test's transaction, and a list of the exceptions that it logs."""
    raised = []

    def note(**_):
        raised.append(sys.exc_info()[1])

    signals.got_request_exception.connect(note)
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    try:
        # No worker runs, so there is nothing to wait for.
        with mock.patch("stability_site.jobs.services.wait", lambda job, seconds: job):
            yield WSGIHandler(), raised
    finally:
        signals.got_request_exception.disconnect(note)
        for signal in (signals.request_started, signals.request_finished):
            signal.connect(close_old_connections)


def cases_of(operation, mode, count, **fixed):
    cases = []

    @hypothesis.seed(SEED)
    @hypothesis.settings(
        max_examples=count,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(operation.as_strategy(mode, **fixed))
    def collect(case):
        cases.append(case)

    collect()
    return cases


def requests_for(site, operation, entry, address, values):
    """Valid ones, and for an operation that takes a body, invalid ones too."""
    takes_query = any(parameter["in"] == "query" for parameter in entry.get("parameters", ()))
    count = (EXAMPLES or 2) if "requestBody" in entry else min(EXAMPLES, 6) if takes_query and EXAMPLES else 1
    cases = cases_of(operation, schemathesis.GenerationMode.POSITIVE, count, path_parameters=values)
    if count > 1:
        cases += cases_of(operation, schemathesis.GenerationMode.NEGATIVE, count // 2, path_parameters=values)
    for number, case in enumerate(cases):
        case.path_parameters = dict(values)
        # Most name things that exist, and overwrite whatever is there, so as to get past those checks.
        if number % 4 != 3:
            case.query = {**(case.query or {}), **site.query_for(address)}
            case.headers = {**(case.headers or {}), "If-Match": "*"}
    return cases


def check_answer(document, entry, case, response):
    assert response.status_code < 500
    case.validate_response(response, checks=[status_code_conformance, content_type_conformance])
    # Schemathesis 4.32's own check of the body rewrites `prefixItems`, and then refuses what it has written.
    answer = entry["responses"].get(str(response.status_code), entry["responses"]["4XX"])
    is_json = response.headers.get("content-type") == ["application/json"]
    if is_json and (described := answer["content"].get("application/json")):
        validator = Draft202012Validator(described["schema"] | {"components": document["components"]})
        fault = best_match(validator.iter_errors(response.json()))
        assert fault is None, f"{fault.json_path}: {fault.message:.300}"


def follow_up(site, case):
    """What has been accepted must also be fit to calculate."""
    vessel = f"/api/v1/vessels/{site.vessel.pk}/"
    if not conditions.lacks(snapshot_of(site.vessel).vessel):
        site.rest["designer"].post(f"{vessel}conditions/results/")
    for kind in MEASUREMENTS.values():
        if f"/{kind.key}/" in case.path:
            site.rest["designer"].get(f"{vessel}measurements/{kind.slug}/", site.query_for(kind.slug))
    run_jobs()


def test_no_request_brings_a_server_error_or_an_answer_that_is_not_documented(db, site, document):
    token = {"Authorization": f"Bearer {Token.issue(site.people['administrator'], 'Schemathesis')[1]}"}
    schema, real = schemathesis.openapi.from_dict(document), real_addresses(site, document)
    failures, statuses = {}, defaultdict(set)
    with in_process() as (schema.app, raised):
        for path, method, entry in operations(document):
            for case in requests_for(site, schema[path][method], entry, *real[path]):
                cache.clear()  # the rate limit
                try:
                    with undone():
                        response = case.call(headers=token)
                        statuses[f"{method} {path}"].add(response.status_code)
                        if raised:
                            raise raised.pop()
                        check_answer(document, entry, case, response)
                        if EXAMPLES and "requestBody" in entry and response.status_code < 300:
                            follow_up(site, case)
                except (Exception, FailureGroup) as error:
                    told = "".join(traceback.format_exception(error, limit=-4))
                    failures.setdefault(f"{method} {path}", f"{case.query!r:.300} {case.body!r:.600}\n{told:.3000}")
    assert not failures, "\n\n".join(f"{operation} {failure}" for operation, failure in failures.items())
    # A run that is turned away has tried nothing. That one token is another person's.
    turned_away = [operation for operation, seen in statuses.items() if seen <= {401, 404, 429}]
    assert turned_away == ["delete /api/v1/account/tokens/{id}/"]
