"""Conventions that every REST route follows."""

from collections.abc import Iterable
from typing import Any

from rest_framework.exceptions import NotAcceptable
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.pagination import PageNumberPagination
from rest_framework.renderers import BaseRenderer
from rest_framework.request import Request
from rest_framework.serializers import BaseSerializer


def validated(kind: type[BaseSerializer], data: Any) -> dict[str, Any]:
    serializer = kind(data=data)
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


class Pagination(PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        """The framework's own says `nullable`, which OpenAPI 3.1 no longer has."""
        page = super().get_paginated_response_schema(schema)
        for key in ("next", "previous"):
            page["properties"][key] = {"type": ["string", "null"], "format": "uri"}
        return page | {"required": list(page["properties"])}


class Negotiation(DefaultContentNegotiation):
    """Lets a client ask a download route for its own type, such as `Accept: application/pdf`."""

    def select_renderer(
        self, request: Request, renderers: Iterable[BaseRenderer], format_suffix: str | None = None
    ) -> tuple[BaseRenderer, str]:
        offered = list(renderers)
        try:
            return super().select_renderer(request, offered, format_suffix)
        except NotAcceptable:
            return offered[0], offered[0].media_type
