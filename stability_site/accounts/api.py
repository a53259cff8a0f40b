"""People, passwords and tokens over REST."""

from typing import Any

from django.contrib.auth import password_validation, update_session_auth_hash
from django.contrib.auth.models import User
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import Throttled
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from stability_site.accounts import lockout, people
from stability_site.accounts.models import Token
from stability_site.core.users import signed_in


class IsAdministrator(BasePermission):
    message = "Only an administrator may do this."

    def has_permission(self, request: Request, view: APIView) -> bool:
        return request.user.is_superuser


class PersonSerializer(serializers.ModelSerializer):
    # An EmailField that may be blank is described as `oneOf` two forms, and empty text can be taken for both.
    email = serializers.CharField(required=False, allow_blank=True, max_length=254, help_text="An address, or empty.")
    is_administrator = serializers.BooleanField(source="is_superuser", required=False)

    class Meta:
        model = User
        fields = ["id", "username", "first_name", "last_name", "email", "is_administrator", "is_active"]

    def validate_email(self, address: str) -> str:
        return serializers.EmailField(allow_blank=True).run_validation(address)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if isinstance(self.instance, User):
            people.check_keeps_own_access(
                self.context["request"].user,
                self.instance,
                is_active=attrs.get("is_active", True),
                is_administrator=attrs.get("is_superuser", True),
            )
        return attrs


class PersonWithPasswordSerializer(PersonSerializer):
    password = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(PersonSerializer.Meta):
        fields = [*PersonSerializer.Meta.fields, "password"]


class PasswordChangeSerializer(serializers.Serializer):
    old_password = serializers.CharField(trim_whitespace=False)
    new_password = serializers.CharField(trim_whitespace=False)

    def validate_old_password(self, password: str) -> str:
        request = self.context["request"]
        if not lockout.admit(request, request.user.username):
            raise Throttled(lockout.WINDOW.seconds)
        if not request.user.check_password(password):
            raise serializers.ValidationError("This is not your present password.")
        lockout.forget(request, request.user.username)
        return password

    def validate_new_password(self, password: str) -> str:
        password_validation.validate_password(password, self.context["request"].user)
        return password


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "prefix", "created_at", "last_used_at"]


class TokenWithSecretSerializer(TokenSerializer):
    secret = serializers.CharField(read_only=True, help_text="Shown only this once.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "secret"]


class AccountView(generics.RetrieveAPIView):
    """The person who is asking."""

    serializer_class = PersonSerializer

    def get_object(self) -> User:
        return signed_in(self.request)


class PasswordView(APIView):
    @extend_schema(request=PasswordChangeSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Change your own password."""
        change = PasswordChangeSerializer(data=request.data, context={"request": request})
        change.is_valid(raise_exception=True)
        user = signed_in(request)
        user.set_password(change.validated_data["new_password"])
        user.save(update_fields=["password"])
        if request.auth is None:
            update_session_auth_hash(request, user)
        return Response(status=204)


class TokenViewSet(mixins.ListModelMixin, mixins.DestroyModelMixin, viewsets.GenericViewSet):
    """Your API tokens. Deleting one revokes it at once."""

    queryset = Token.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[Token]:
        return signed_in(self.request).tokens.all()

    @extend_schema(responses={201: TokenWithSecretSerializer})
    def create(self, request: Request) -> Response:
        """Make a token."""
        wanted = TokenSerializer(data=request.data)
        wanted.is_valid(raise_exception=True)
        token, secret = Token.issue(signed_in(request), wanted.validated_data["name"])
        return Response({**TokenSerializer(token).data, "secret": secret}, status=201)


class PersonViewSet(mixins.ListModelMixin, mixins.RetrieveModelMixin, mixins.UpdateModelMixin, viewsets.GenericViewSet):
    """People, for administrators. Someone who leaves is made inactive, so that the records keep their name."""

    queryset = User.objects.order_by("username")
    serializer_class = PersonSerializer
    permission_classes = [IsAdministrator]

    @staticmethod
    def _with_new_password(person: User) -> dict[str, Any]:
        password = people.set_random_password(person)
        return {**PersonSerializer(person).data, "password": password}

    @extend_schema(responses={201: PersonWithPasswordSerializer})
    def create(self, request: Request) -> Response:
        """Add a person, with a generated password."""
        wanted = self.get_serializer(data=request.data)
        wanted.is_valid(raise_exception=True)
        return Response(self._with_new_password(User(**wanted.validated_data)), status=201)

    @extend_schema(request=None, responses=PersonWithPasswordSerializer)
    @action(detail=True, methods=["post"], url_path="reset-password")
    def reset_password(self, request: Request, pk: str) -> Response:
        """Replace a person's password with a generated one."""
        return Response(self._with_new_password(self.get_object()))
