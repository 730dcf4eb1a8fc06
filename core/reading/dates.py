"""Dates and times in the usual spellings."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from enum import IntEnum

from ..errors import NetworkError
from .notation import NotationError


class DateOrder(IntEnum):
    """Which comes first in a date such as 03/04/2024. Where the dates themselves do not show it, ASK is an error."""

    ASK = 0
    DAY_FIRST = 1
    MONTH_FIRST = 2


_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_TIME = re.compile(r"[\sT,]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([AP]M)?\s*(Z|UTC|[+-]\d\d(?::?\d\d)?)?$", re.I)
_YEAR_FIRST = re.compile(r"(\d{4})\s*[-/.년]\s*(\d\d?)(?:\s*[-/.월]\s*(\d\d?))?\s*[.일월]?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.])\s?(\d\d?)\2\s?(\d{4}|\d\d\b)")
# The days that a spreadsheet counts, for the years 1954 to 2119.
_SERIAL_DAYS, _SERIAL_START = (20_000, 80_000), datetime(1899, 12, 30)


def settled_order(texts: Iterable[str], order: DateOrder) -> DateOrder:
    """One order for a whole column. Dates with full stops have the day first, as everywhere that writes them so."""
    found = [match for text in texts if (match := _YEAR_LAST.match(text))]
    if order or not found:
        return order
    if any(len(match[4]) == 2 for match in found):  # The year may come first.
        return DateOrder.ASK
    if any(int(match[1]) > 12 for match in found) or all(match[2] == "." and int(match[3]) <= 12 for match in found):
        return DateOrder.DAY_FIRST
    doubtful = [match[0] for match in found if int(match[1]) != int(match[3])]
    if not doubtful or any(int(match[3]) > 12 for match in found):
        return DateOrder.MONTH_FIRST
    raise NetworkError(
        f"Does the day or the month come first in {doubtful[0]}? No date shows it. Set DATE_ORDER, or write dates "
        "like 2024-03-17."
    )


def parse_date(text: str, order: DateOrder = DateOrder.ASK) -> datetime:
    """One with a time zone is given in UTC, without it.

    >>> str(parse_date("17 Mar 2024 2:30 pm")), str(parse_date("2024.5"))
    ('2024-03-17 14:30:00', '2024-07-02 00:00:00')
    """
    clock = _TIME.search(text)
    try:
        day = _day(text[: clock.start()] if clock else text, order)
        if clock is None:
            return day
        hour = int(clock[1]) % 12 + 12 * (clock[4].upper() == "PM") if clock[4] else int(clock[1])
        zone = re.fullmatch(r"([+-])(\d\d):?(\d\d)?", clock[5] or "")
        ahead = (
            timedelta(hours=int(zone[2]), minutes=int(zone[3] or 0)) * (1 if zone[1] == "+" else -1)
            if zone
            else timedelta()
        )
        return (
            day.replace(hour=hour, minute=int(clock[2]))
            + timedelta(seconds=float((clock[3] or "0").replace(",", ".")))
            - ahead
        )
    except (ValueError, OverflowError):
        raise NotationError("is no date") from None


def _day(text: str, order: DateOrder) -> datetime:
    if re.fullmatch(r"\d{4,5}([.,]\d+)?", text):
        number = float(text.replace(",", "."))
        if _SERIAL_DAYS[0] < number < _SERIAL_DAYS[1]:
            return _SERIAL_START + timedelta(seconds=round(number * 86_400))
        if not 1800 < number < 2200:
            raise ValueError
        start, end = (datetime(int(number) + more, 1, 1) for more in (0, 1))
        return start + timedelta(seconds=round((end - start).total_seconds() * (number % 1)))
    if match := _YEAR_FIRST.fullmatch(text):
        return datetime(int(match[1] or match[4]), int(match[2] or match[5]), int(match[3] or match[6] or 1))
    if (match := _YEAR_LAST.fullmatch(text)) and (order := settled_order([text], order)):
        day, month = (match[1], match[3]) if order == DateOrder.DAY_FIRST else (match[3], match[1])
        return datetime(_year(match[4]), int(month), int(day))
    (name,), numbers = re.findall(r"[^\W\d_]{3,}", text), sorted(re.findall(r"\d+", text), key=len)
    (month_number,) = (k for k, start in enumerate(_MONTHS, 1) if re.match(start, name, re.I))
    if len(numbers) not in (1, 2) or not (len(numbers[-1]) == 4 or re.fullmatch(rf"\d\d?-{name}-\d\d", text)):
        raise ValueError
    return datetime(_year(numbers[-1]), month_number, int(numbers[0]) if len(numbers) > 1 else 1)


def _year(digits: str) -> int:
    """Two digits stand for 1969 to 2068."""
    return int(digits) if len(digits) == 4 else 1969 + (int(digits) - 69) % 100


def date_words(time: datetime, with_clock: bool) -> str:
    return time.isoformat(" ", "seconds") if with_clock else time.date().isoformat()
