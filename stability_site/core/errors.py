"""The one error format of the REST interface: a code, a message, and the problems field by field."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.core import exceptions as django_exceptions
from django.http import Http404
from rest_framework import exceptions, serializers
from rest_framework.response import Response
from rest_framework.settings import api_settings

from calc_engine.errors import InputError

ProblemData = dict[str, str]


class ProblemSerializer(serializers.Serializer):
    field = serializers.CharField(allow_blank=True, help_text="Path of the value at fault; empty for the whole.")
    message = serializers.CharField()


class ErrorSerializer(serializers.Serializer):
    code = serializers.CharField(help_text="For programs, such as `invalid`, `not_found` or `conflict`.")
    message = serializers.CharField(help_text="For people.")
    problems = ProblemSerializer(many=True)


class Conflict(exceptions.APIException):
    status_code = 409
    default_code = "conflict"
    default_detail = "This conflicts with the present state."


class TooLarge(exceptions.APIException):
    status_code = 413
    default_code = "too_large"
    default_detail = "The request is too large."


def error_body(code: str, message: str, problems: Iterable[ProblemData] = ()) -> dict[str, Any]:
    return {"code": code, "message": message, "problems": list(problems)}


def problems_of(error: InputError) -> list[ProblemData]:
    return [{"field": problem.field, "message": problem.message} for problem in error.problems]


def _flatten(detail: Any, path: str = "") -> Iterator[ProblemData]:
    """Turn a serializer's nested errors into problems with paths such as `items[2].mass`."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            if key in (api_settings.NON_FIELD_ERRORS_KEY, django_exceptions.NON_FIELD_ERRORS):
                yield from _flatten(inner, path)
            else:
                yield from _flatten(inner, f"{path}[{key}]" if isinstance(key, int) else f"{path}.{key}".lstrip("."))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, path if isinstance(inner, str) else f"{path}[{index}]")
    else:
        yield {"field": path, "message": str(detail)}


def _invalid(problems: list[ProblemData]) -> Response:
    lines = (": ".join(filter(None, (problem["field"], problem["message"]))) for problem in problems)
    return Response(error_body("invalid", "\n".join(lines), problems), status=400)


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    # Importing the views module reads the settings, whose classes import this module.
    from rest_framework.views import exception_handler as default_handler

    if isinstance(error, InputError):
        return _invalid(problems_of(error))
    if isinstance(error, exceptions.ValidationError | django_exceptions.ValidationError):
        return _invalid(list(_flatten(serializers.as_serializer_error(error))))
    if isinstance(error, Http404):
        error = exceptions.NotFound()
    elif isinstance(error, django_exceptions.PermissionDenied):
        error = exceptions.PermissionDenied(*error.args)
    response = default_handler(error, context)
    if response is not None and isinstance(error, exceptions.APIException):
        response.data = error_body(getattr(error.detail, "code", None) or error.default_code, str(error.detail))
    return response
