"""The flags that fit probabilities. Nothing heavy is imported here."""

import argparse

FIT_OPTIONS = ("adopted", "until", "dilution", "period", "day_first")
FIT_SWITCHES = {"day_first=True": "--day-first", "day_first=False": "--no-day-first"}


def _period(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def add_fitting(parser: argparse.ArgumentParser, *, required: bool = False) -> None:
    add = parser.add_argument_group("fitting the probabilities to records of adoption").add_argument
    add(
        "--adopted",
        required=required,
        metavar="ATTRIBUTE",
        help="each node's period or date; empty for never",
    )
    add("--until", help="the last period or date that was watched (default: that of the last adoption)")
    add("--dilution", type=float, help="hold the dilution at this value, from 0 to 1 (default: fit it)")
    add("--period", type=_period, help="a period's length: day, week, month, quarter, year, or a number")
    add("--day-first", action=argparse.BooleanOptionalAction, help="whether 03/04/2024 is in April")
