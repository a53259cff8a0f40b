"""The limit on guessing passwords."""

from datetime import timedelta

from django.conf import settings
from django.http import HttpRequest
from django.utils import timezone

from stability_site.accounts.models import SignInAttempt, digest_of

WINDOW = timedelta(minutes=10)
ATTEMPTS_FOR_ONE_NAME_AT_ONE_ADDRESS = 5
ATTEMPTS_FOR_ONE_NAME_OR_ONE_ADDRESS = 50


def _address(request: HttpRequest) -> str:
    # Only the last entry is the proxy's own; a client can write the rest.
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_HTTPS_PROXY else ""
    return (forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", ""))[:64]


def admit(request: HttpRequest, username: str) -> bool:
    """Count an attempt before its password is checked, so that guesses sent together count too."""
    SignInAttempt.objects.filter(made_at__lt=timezone.now() - WINDOW).delete()
    attempt = SignInAttempt.objects.create(username_digest=digest_of(username), address=_address(request))
    for_name = SignInAttempt.objects.filter(username_digest=attempt.username_digest)
    from_address = SignInAttempt.objects.filter(address=attempt.address)
    if (for_name & from_address).count() > ATTEMPTS_FOR_ONE_NAME_AT_ONE_ADDRESS or (
        max(for_name.count(), from_address.count()) > ATTEMPTS_FOR_ONE_NAME_OR_ONE_ADDRESS
    ):
        attempt.delete()
        return False
    return True


def forget(request: HttpRequest, username: str) -> None:
    SignInAttempt.objects.filter(username_digest=digest_of(username), address=_address(request)).delete()
