"""What the routes that change an input share: versions, merging, and faults elsewhere."""

from typing import Any

from django.utils.http import parse_etags
from drf_spectacular.utils import OpenApiParameter
from rest_framework.exceptions import APIException
from rest_framework.request import Request

from stability_site.vessels.editing.changes import EditConflict, version_of

IF_MATCH = OpenApiParameter(
    "If-Match",
    str,
    OpenApiParameter.HEADER,
    description="The ETag that you read. If it has changed since, the answer is 412. `*` overwrites whatever is there.",
)
ACCEPT_FAULTS = OpenApiParameter(
    "accept_faults", bool, description="Save even if this leaves a fault in another part, such as an overfilled tank."
)


class PreconditionRequired(APIException):
    status_code = 428
    default_code = "precondition_required"
    default_detail = "Send the ETag that you read as `If-Match`, so that you cannot overwrite someone else's change."


def etag(part: Any) -> dict[str, str]:
    return {"ETag": f'"{version_of(part)}"'}


def flag(request: Request, name: str) -> bool:
    return request.query_params.get(name, "").lower() in ("true", "1")


def accepts_faults(request: Request) -> bool:
    return flag(request, "accept_faults")


def expected_version(request: Request, part: Any, *, required: bool = False, sent: Any = None) -> str | None:
    """The version that the change must start from. `sent` is one that came in the body."""
    header = request.headers.get("If-Match", "").strip()
    if not header and sent is None and required:
        raise PreconditionRequired
    if header == "*" or (not header and sent is None):
        # A patch is laid over what was just read, so that much must still be there.
        return version_of(part) if request.method == "PATCH" else None
    # A proxy that compresses makes an ETag weak, and people leave out the quotes.
    offered = [tag.removeprefix("W/").strip('"') for tag in parse_etags(header)] or [header or sent]
    if version_of(part) not in offered:
        raise EditConflict
    return version_of(part)


def merged(stored: Any, patch: Any) -> Any:
    """A JSON merge patch (RFC 7396): null removes a key, and a list is replaced whole."""
    if not isinstance(patch, dict):
        return patch
    stored = stored if isinstance(stored, dict) else {}
    patched = stored | {key: merged(stored.get(key), value) for key, value in patch.items()}
    return {key: value for key, value in patched.items() if key not in patch or patch[key] is not None}
