from datetime import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from netadjust import core
from netadjust.core.reading.dates import DateOrder, parse_date
from netadjust.core.reading.notation import NotationError

SPELLINGS = [
    "2024-03-17",
    "2024/3/17",
    "2024. 3. 17.",
    "20240317",
    "17.03.2024",
    "17/3/2024",
    "3/17/2024",
    "17 Mar 2024",
    "March 17th, 2024",
    "17-MAR-2024",
    "17. März 2024",
    "2024년 3월 17일",
    "45368",
    "2024-03-17T09:00:00+09:00",
    "2024-03-17 12:00 AM",
]


def times(*epochs, order=DateOrder.ASK):
    table = core.Table.of("lists", [{"id": "A", "height": 1, "epoch": epoch} for epoch in epochs])
    return [str(time.date()) for time in core.read_series(table, None, order=order)]


@pytest.mark.parametrize("text", SPELLINGS)
def test_the_usual_spellings(text):
    assert parse_date(text) == datetime(2024, 3, 17)


def test_day_and_month_are_settled_by_the_column_or_asked_for():
    assert times("03/04/2024", "13/04/2024") == ["2024-04-03", "2024-04-13"]
    assert times("03/04/2024", "04/13/2024") == ["2024-03-04", "2024-04-13"]
    assert times("03/04/2024", "01/05/2024", order=DateOrder.MONTH_FIRST) == ["2024-01-05", "2024-03-04"]
    with pytest.raises(core.NetworkError, match="day or the month come first in 03/04/2024. .*DATE_ORDER"):
        times("03/04/2024", "01/05/2024")


@pytest.mark.parametrize("epoch", ["2", "", "03/04/24", "2024-02-30", "04/13/2024"])
def test_what_is_no_date_is_named_with_its_row(epoch):
    with pytest.raises(core.NetworkError, match="Row 2 of lists"):
        times("13/04/2024", epoch)


@given(st.text("0123456789-/.: TZ+marPM", max_size=22))
def test_any_text_is_a_date_or_refused(text):
    try:
        assert isinstance(parse_date(text, DateOrder.DAY_FIRST), datetime)
    except NotationError as error:
        assert str(error) == "is no date"


def test_a_year_of_two_digits_is_a_question_unless_the_month_has_a_name():
    with pytest.raises(core.NetworkError, match="Row 1 .* If it ends in the year, setting DATE_ORDER"):
        times("15.01.20", "15.07.21")
    assert times("15.01.99", "15.07.21", order=DateOrder.DAY_FIRST) == ["1999-01-15", "2021-07-15"]
    assert times("3/17/24 2:30 PM", "5-Apr-24", order=DateOrder.MONTH_FIRST) == ["2024-03-17", "2024-04-05"]
