"""A vessel's people over REST."""

from typing import Any

from django.contrib.auth.models import User
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets

from stability_site.core.users import signed_in
from stability_site.vessels import members
from stability_site.vessels.access import VesselRowsView
from stability_site.vessels.models import Membership


class MemberSerializer(serializers.ModelSerializer):
    username = serializers.SlugRelatedField("username", source="user", queryset=User.objects.filter(is_active=True))

    class Meta:
        model = Membership
        fields = ["id", "username", "role"]


class RoleSerializer(MemberSerializer):
    username = serializers.SlugRelatedField("username", source="user", read_only=True)


@extend_schema(tags=["members"])
@extend_schema_view(
    list=extend_schema(summary="List the vessel's people"),
    create=extend_schema(summary="Give a person a role"),
    retrieve=extend_schema(summary="Read a person's role"),
    update=extend_schema(summary="Change a person's role"),
    destroy=extend_schema(summary="Remove a person", description="The last designer cannot be removed."),
)
class MemberViewSet(VesselRowsView, viewsets.ModelViewSet):
    queryset = Membership.objects.select_related("user")
    http_method_names = ["get", "post", "put", "delete", "head", "options"]
    lookup_value_converter = "int"

    def get_serializer_class(self) -> type[MemberSerializer]:
        return RoleSerializer if self.action == "update" else MemberSerializer

    def perform_create(self, serializer: Any) -> None:
        person = serializer.validated_data.get("user") or serializer.instance.user
        role = serializer.validated_data["role"]
        serializer.instance = members.set_role(self.vessel, signed_in(self.request), person, role)

    perform_update = perform_create

    def perform_destroy(self, instance: Membership) -> None:
        members.remove(self.vessel, signed_in(self.request), instance.user)
