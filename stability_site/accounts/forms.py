from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.contrib.auth.models import User

from stability_site.accounts import lockout, people
from stability_site.accounts.models import Token


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": "That username and password do not match.",
    }

    def clean(self) -> dict[str, Any]:
        assert self.request is not None
        username = self.cleaned_data.get("username", "")
        if not lockout.admit(self.request, username):
            minutes = lockout.WINDOW.seconds // 60
            raise forms.ValidationError(f"Too many failed attempts. Try again in {minutes} minutes.", "throttled")
        cleaned = super().clean()
        if self.user_cache is not None:
            lockout.forget(self.request, username)
        return cleaned


class PasswordForm(auth_forms.PasswordChangeForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = "At least 10 characters, and not a common password."
        self.fields["new_password2"].help_text = ""


class PersonForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "email", "is_superuser", "is_active"]
        labels = {"is_superuser": "Administrator", "is_active": "May sign in"}
        help_texts = {
            "username": "Letters, digits and @ . + - _",
            "is_superuser": "Manages people and sees every vessel.",
            "is_active": "Clear this when someone leaves. Their tokens stop working; their name stays in the records.",
        }

    def __init__(self, *args: Any, actor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.actor = actor

    def clean(self) -> dict[str, Any]:
        super().clean()
        data = self.cleaned_data
        people.check_keeps_own_access(
            self.actor, self.instance, is_active=data["is_active"], is_administrator=data["is_superuser"]
        )
        return data


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ["name"]
        help_texts = {"name": "What will use it, such as “Loading computer”."}
