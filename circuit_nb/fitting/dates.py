"""Dates as people write them."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import InputError


class Date(NamedTuple):
    """The first day of a day, week, month, quarter or year."""

    day: datetime.date
    unit: str = "day"


class Numerals(NamedTuple):
    """A date such as 03/04/2024, which only its column or the caller can settle."""

    text: str
    if_day_first: datetime.date | None
    if_month_first: datetime.date | None


# In English, French, German, Spanish, Portuguese, Italian and Dutch, without accents.
_MONTHS = (
    "january janvier januar janner enero janeiro gennaio januari",
    "february fevrier februar febrero fevereiro febbraio februari",
    "march mars marz mrz marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maio maggio mei",
    "june juin juni junio junho giugno",
    "july juillet juli julio julho luglio",
    "august aout agosto augustus",
    "september septembre septiembre setembro settembre",
    "october octobre oktober octubre outubro ottobre",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dezembro dicembre",
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(
    r"(?:(?<=\d)t|,? (?:at )?)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.?m\.?)?"
    r" ?(?:z|utc|gmt|[a-z]{1,3}t)? ?(?:[+-]\d\d?(?::?\d\d)?)?(?= |$)"
)
_FILLER = re.compile(r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:of|de|del)\b|[年月日년월일]")
_PERIOD_UNITS = {"W": "week", "M": "month", "Q": "quarter", "Y": "year"}


def _month(word: str) -> int | None:
    found = [at for at, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    return found[0] if len(found) == 1 and len(word) >= 3 else None


def _day(year: str, month: int | str, day: int | str) -> datetime.date | None:
    with suppress(ValueError, OverflowError):
        if len(year) == 2:  # POSIX's rule for the century
            return datetime.date(int(year) + (1900 if int(year) >= 69 else 2000), int(month), int(day))
        if len(year) == 4:
            return datetime.date(int(year), int(month), int(day))
    return None


def _dated(day: datetime.date | None, unit: str = "day") -> Date | None:
    return None if day is None else Date(day, unit)


def from_digits(number: float) -> Date | None:
    """20240131 or 202401, as a table's reader leaves them."""
    digits = re.fullmatch(r"((?:1\d|20)\d\d)(\d\d)(\d\d)?", f"{number:.12g}")
    if digits is None:
        return None
    return _dated(_day(digits[1], digits[2], digits[3] or 1), "day" if digits[3] else "month")


def _from_text(text: str) -> Date | Numerals | None:
    plain = "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))
    plain = _TIME.sub("", _WEEKDAY.sub("", " ".join(unicodedata.normalize("NFC", plain).split())))
    parts = re.findall(r"\d+|[^\W\d_]+", _FILLER.sub(" ", plain))
    words, numbers = [part for part in parts if part.isalpha()], [part for part in parts if part.isdecimal()]
    if len(words) > 1 or len(words) + len(numbers) != len(parts) or len(parts) not in (2, 3):
        return None
    by_length = sorted(numbers, key=len)  # stable, so a year of two digits stays last
    year = by_length[-1]
    if words and words[0] in ("q", "w") and len(year) == 4 and len(numbers) == 2:
        if words == ["q"]:
            return _dated(_day(year, 3 * int(by_length[0]) - 2, 1), "quarter")
        with suppress(ValueError):
            return Date(datetime.date.fromisocalendar(int(year), int(by_length[0]), 1), "week")
    month = _month(words[0]) if words else by_length[0]
    if month is None:
        return None
    if len(parts) == 2:  # "Mar 24" could be a day or a year
        return _dated(_day(year, month, 1), "month") if len(year) == 4 else None
    if words:
        return _dated(_day(year, month, by_length[0]))
    if len(numbers[0]) == 4:
        return _dated(_day(*numbers))
    first, second, year = numbers
    readings = _day(year, second, first), _day(year, first, second)
    return Numerals(text, *readings) if any(readings) else None


def read_date(value: object) -> Date | Numerals | None:
    if isinstance(value, str):
        return _from_text(value) if len(value) < 100 else None
    if isinstance(value, pd.Period):
        return Date(value.start_time.date(), _PERIOD_UNITS.get(value.freqstr[0], "day"))
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if isinstance(value, datetime.datetime):
        return Date(value.date())
    return Date(value) if isinstance(value, datetime.date) else None


def _spelt(day: datetime.date | None) -> str:
    assert day is not None
    return f"{day.day} {_MONTHS[day.month - 1].split()[0].title()} {day.year}"


def _order_of(numerals: Sequence[Numerals]) -> bool:
    """Whether the day comes first, which one date such as 25/03/2024 settles for all."""
    only_day = next((each for each in numerals if each.if_month_first is None), None)
    only_month = next((each for each in numerals if each.if_day_first is None), None)
    if only_day and only_month:
        raise InputError(
            f"{only_day.text!r} has the day first, and {only_month.text!r} the month. Write all the dates in "
            "one way, such as 2024-03-25."
        )
    unclear = next((each for each in numerals if each.if_day_first != each.if_month_first), None)
    if unclear and not (only_day or only_month):
        raise InputError(
            f"The day and month are ambiguous: {unclear.text!r} could be {_spelt(unclear.if_day_first)} or "
            f"{_spelt(unclear.if_month_first)}. Pass day_first=True for the former, or day_first=False."
        )
    return only_month is None


def settled(dates: Sequence[Date | Numerals], day_first: bool | None) -> list[Date]:
    if day_first is None:
        day_first = _order_of([date for date in dates if isinstance(date, Numerals)])

    def settle(date: Numerals) -> Date:
        day = date.if_day_first if day_first else date.if_month_first
        if day is None:
            raise InputError(f"{date.text!r} is no date under day_first={day_first}. Correct one of them.")
        return Date(day)

    return [settle(date) if isinstance(date, Numerals) else date for date in dates]
