"""What a person says at each step. Pages and REST routes validate with the same classes."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from calc_engine.model.base import Line, Model, Name, Text


def _revision(value: str) -> str:
    if not re.fullmatch(r"([^\W_][\w.-]{0,11})?", value):
        raise ValueError("must be up to 12 letters, digits, points or hyphens, such as B or 2.1")
    return value


class BookletDraft(Model):
    revision: Annotated[Line, AfterValidator(_revision)] = Field("", description="If not given, the next one.")
    description: Line = Field("", description="What has changed, for the revision record.")


class BookletCheck(Model):
    note: Text = ""
    working_alone: bool = Field(False, description="Lets an administrator check their own draft. It is recorded.")


class BookletIssue(Model):
    reviewers: tuple[Line, ...] | None = Field(
        None, max_length=100, description="User names. If not given, every class reviewer of the vessel."
    )
    acknowledgement: Text = Field("", description="Why it is issued despite its findings. Required if it has any.")


class BookletRecipient(Model):
    reviewer: Name = Field(description="The user name of one of the vessel's class reviewers.")


class BookletDecision(Model):
    outcome: Literal["approved", "returned"]
    remarks: Text = Field("", description="Required when it is returned.")
    reference: Line = Field("", description="Such as the number of the approval letter.")


class BookletComment(Model):
    text: Text
    section: Line = Field("", description="A key of the booklet's `sections`.")
    condition: Line = Field("", description="The name of one of the booklet's conditions.")
    reply_to: int | None = Field(None, ge=1, lt=2**63, description="A reply stands where that comment does.")

    @model_validator(mode="after")
    def _one_place(self) -> Self:
        if sum(map(bool, (self.section, self.condition, self.reply_to))) > 1:
            raise ValueError("give only one of `section`, `condition` and `reply_to`")
        return self
