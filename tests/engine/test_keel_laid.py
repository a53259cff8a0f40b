"""The date of the keel is read only where it has one meaning."""

import pytest

from calc_engine.errors import InputError
from calc_engine.model import parse_vessel


def keel_laid(text):
    return parse_vessel({"name": "A", "length_bp": 60, "breadth": 12, "depth": 6, "keel_laid": text}).keel_laid


@pytest.mark.parametrize(
    "text", ["2019-07-01", "2019/07/01", "2019.7.1", "1 Jul 2019", "01-JUL-2019", "1st July 2019", "July 1, 2019"]
)
def test_a_date_is_stored_as_iso(text):
    assert keel_laid(text) == "2019-07-01"


@pytest.mark.parametrize(
    "text", ["01/07/2019", "1.7.2019", "19/07/01", "1 Jul 19", "1 Ju 2019", "31 Jun 2019", "2019/13/01", "Jul 2019"]
)
def test_any_other_is_refused(text):
    with pytest.raises(InputError, match="neither a year nor a date"):
        keel_laid(text)
