"""The health check and the error pages."""

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent
from django.db import DatabaseError, connection
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_safe

from stability_site.core.errors import error_body

_ERRORS = {
    400: ("bad_request", "That request could not be read"),
    403: ("permission_denied", "Not allowed"),
    404: ("not_found", "Not found"),
    411: ("length_required", "That request could not be read"),
    413: ("too_large", "Too large"),
    500: ("server_error", "Something went wrong"),
}


@login_not_required
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return JsonResponse({"status": "the database does not answer"}, status=503)
    return JsonResponse({"status": "ok"})


def is_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def is_navigation(request: HttpRequest) -> bool:
    """Whether a browser will show the answer as a page, so that it may be a job's progress instead."""
    return not is_api(request) and "text/html" in request.headers.get("Accept", "")


def error_response(request: HttpRequest, status: int, message: str) -> HttpResponse:
    """An error as JSON on a REST route, and as a page elsewhere."""
    code, title = _ERRORS[status]
    if is_api(request):
        return JsonResponse(error_body(code, message), status=status)
    # Rendered without the request, so that the page needs neither a session nor the database.
    return HttpResponse(render_to_string("core/error.html", {"title": title, "message": message}), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        return error_response(request, 400, "The server does not go by this host name. Add it to METACENTRE_HOSTS.")
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return error_response(request, 413, "The form holds too much text, or too many fields.")
    return error_response(request, 400, "The request is malformed.")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(request, 403, str(exception) or "Your role does not allow this.")


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    return error_response(request, 403, "This form has expired. Go back, reload the page and send it again.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_response(request, 404, "There is nothing at this address, or it has not been shared with you.")


def server_error(request: HttpRequest) -> HttpResponse:
    return error_response(request, 500, "The server could not finish this request. The cause is in its log.")
