"""How `fit` reads periods and dates."""

import datetime
import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import circuit_nb as cn

NET = cn.load(nx.path_graph("abcdefgh"))
DAYS = [datetime.date(2024, 3, day) for day in (11, 12, 12, 14, 15)]


def fitted(entries, **options):
    return cn.fit(NET, dict(zip(NET.nodes, entries, strict=False)), **options)


def observed(entries, **options):
    counts = fitted(entries, **options).by_period["observed"]
    return {str(period): count for period, count in counts.items()}


@pytest.mark.parametrize(
    "spelling",
    [
        *(
            "%Y-%m-%d",
            "%Y/%m/%d",
            "%Y%m%d",
            "%Y-%m-%dT23:59:01.5+11:00",
            "%Y-%m-%d 00:30:00Z",
            "%Y年%m月%d日",
        ),
        *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d. %m. %Y", "%m/%d/%y", "%m/%d/%Y 3:05 PM", "%d-%b-%y"),
        *("%d %B %Y", "%B %dth, %Y", "%A, %d %b %Y 10:00:00 GMT", "%d%b%Y", "%Y-%b-%d", " %b. %d %Y "),
        *("%d. März %Y", "%d de marzo de %Y", "%d mars %Y", "%a %b %d 10:00:00 +0000 %Y"),
    ],
)
def test_dates_in_any_spelling_are_their_days(spelling):
    fit = fitted(
        [day.strftime(spelling) for day in DAYS], until=datetime.date(2024, 3, 16).strftime(spelling)
    )
    assert fit.spontaneous.index[[0, -1]].tolist() == [DAYS[0], datetime.date(2024, 3, 16)]
    assert fit.log_likelihood == fitted([1, 2, 2, 4, 5], until=6).log_likelihood


@pytest.mark.parametrize(
    "convert",
    [
        lambda stamps: stamps,
        lambda stamps: stamps.dt.tz_localize("Asia/Seoul"),
        lambda stamps: stamps.dt.to_period("D"),
        lambda stamps: stamps.dt.date,
        lambda stamps: stamps.astype("category"),
        lambda stamps: stamps.dt.strftime("%Y%m%d").astype(float),
        lambda stamps: dict(zip(stamps.index, stamps.to_numpy(), strict=True)),
    ],
)
def test_dates_of_any_type_are_their_days_and_the_parameters_repeat_the_fit(convert):
    stamps = pd.Series(pd.to_datetime([*DAYS, None]), list("abcdef"))[::-1]
    fit = cn.fit(NET, convert(stamps))
    assert fit == fitted(DAYS) == cn.fit(NET, **fit.parameters) == cn.read_result(io.StringIO(fit._to_json()))


@pytest.mark.parametrize(
    ("entries", "unit", "periods"),
    [
        (["2023-12", "2024-02"], "month", ["2023-12-01", "2024-01-01", "2024-02-01"]),
        (["Dec 2023", "02/2024"], "month", ["2023-12-01", "2024-01-01", "2024-02-01"]),
        ([202312, 202402], "month", ["2023-12-01", "2024-01-01", "2024-02-01"]),
        (["2023-12-31", "2024-02-29"], "month", ["2023-12-01", "2024-01-01", "2024-02-01"]),
        (["2023-Q4", "Q2 2024"], "quarter", ["2023-10-01", "2024-01-01", "2024-04-01"]),
        (["2024-W52", "2025-W02"], "week", ["2024-12-23", "2024-12-30", "2025-01-06"]),
        (["2024-03-06", "2024-03-20"], "week", ["2024-03-06", "2024-03-13", "2024-03-20"]),
        (["1961-07-01", "1963-07-01"], "year", ["1961-01-01", "1962-01-01", "1963-01-01"]),
        (["Wave 1", "wave 3"], 1, ["1", "2", "3"]),
        ([-1.0, " 1 "], 1, ["-1", "0", "1"]),
    ],
)
def test_periods_follow_the_records_own_spacing(entries, unit, periods):
    assert observed(entries, period=unit) == dict(zip(periods, [1, 0, 1], strict=True))
    assert list(observed(entries)) == periods[::2]
    fit = fitted(entries)
    assert fit.parameters["period"] == (2 if unit == 1 else f"2 {unit}s")
    assert cn.fit(NET, **fit.parameters) == fit


@pytest.mark.parametrize(
    "spelling",
    [
        lambda t: 7 * t,
        lambda t: 1960 + 5 * t,
        lambda t: f"{1960 + 5 * t}-07-01",
        lambda t: f"2024-03-{3 * t:02}",
    ],
)
def test_evenly_spaced_waves_are_consecutive_periods(spelling):
    waves = [1, 2, 2, 3, 5]
    spaced = fitted(map(spelling, waves), until=spelling(6))
    assert spaced.strength > 0 and spaced.to_frame().equals(fitted(waves, until=6).to_frame())


@pytest.mark.parametrize("code", [0, -1, 99, 999, 5])
def test_a_code_for_never_is_named(code):
    with pytest.warns(cn.CircuitWarning, match=f"Every node.* 3 of the 8 are at {code}, which may be a code"):
        fitted([1, 2, 2, 3, 4, code, code, code])


def test_a_code_far_from_the_rest_is_named_and_a_real_period_0_is_not():
    with pytest.warns(cn.CircuitWarning, match="1 of the 6 are at 1900-01-01"):
        fitted([*DAYS, "1900-01-01"])
    assert len(observed([0, 1, 1, 2, 2, 2, 3, 3])) == len(observed([0, 0, 0, 1, 2, 3])) == 4


def test_periods_can_be_made_longer():
    net = cn.load(nx.cycle_graph(100))
    days = np.datetime64("2023-01-01") + np.random.default_rng(0).integers(365, size=100)
    fit = cn.fit(net, pd.Series(days), period="month")
    assert "in 12 months" in repr(fit)
    assert fit.log_likelihood == cn.fit(net, pd.Series(days).dt.month).log_likelihood
    assert len(cn.fit(net, pd.Series(days)).spontaneous) > 300
    assert observed([10, 16, 17], period=7, until=24) == {"10": 2, "17": 1, "24": 0}
    assert list(observed(["2024-01-30", "2024-02-02"], until="Feb 2024", period="day"))[-1] == "2024-02-29"


def test_never_has_many_spellings():
    for never in None, np.nan, pd.NA, pd.NaT, "", " Never", "N/A", np.inf:
        assert fitted([1, never, 2]) == cn.fit(NET, {"a": 1, "c": 2})


def test_an_ambiguous_day_and_month_is_named_and_can_be_settled():
    dates = ["03/03/2024", "03/04/2024"]
    with pytest.raises(
        cn.CircuitError, match=r"'03/04/2024' could be 3 April 2024 or 4 March 2024.*day_first"
    ):
        fitted(dates)
    assert list(observed(dates, day_first=True)) == ["2024-03-01", "2024-04-01"]
    assert list(observed(dates, day_first=False)) == ["2024-03-03", "2024-03-04"]
    assert list(observed(dates, until="30/04/2024")) == ["2024-03-01", "2024-04-01"]


@pytest.mark.parametrize(
    ("entries", "options", "message"),
    [
        ([], {}, "Nobody adopted"),
        ([None, "never"], {}, "Nobody adopted"),
        ([3] * 8, {"until": 9}, "at once"),
        (DAYS, {"period": "month"}, "at once, in the same month"),
        ([1, 2, "spring"], {}, "'c' has 'spring', which is neither"),
        ([1, "2024-03-01"], {}, "mixed: node 'a' has 1, and node 'b' has '2024-03-01'"),
        (["week 1", "month 2"], {}, "mixed"),
        ([1, 2], {"until": "2024-03-01"}, "mixed.*until is"),
        ([1, 2], {"until": [3]}, "one period or date"),
        ([1, 2.5], {}, "whole number"),
        ([1, -np.inf], {}, "whole number"),
        ([1, True], {}, "must say when"),
        ([1, [2, 3]], {}, "no lists"),
        ([1, 7, 3], {"until": 5}, "after until=5: node 'b' has 7"),
        (DAYS, {"until": "14 March 2024"}, "after until.*node 'e'"),
        (["25/03/2024", "03/26/2024"], {}, "day first, and '03/26/2024' the month"),
        (["25/03/2024", "26/03/2024"], {"day_first": False}, "no date under day_first=False"),
        (["2024-02-30", "2024-03-01"], {}, "'2024-02-30', which is neither"),
        (["Mar 24", "Apr 24"], {}, "neither"),
        ([1_700_000_000, 1_700_000_001, 1_710_000_000], {}, "period=86400"),
        ([1, 2], {"period": "week"}, "needs dates"),
        ([1, 2], {"period": "weak"}, "Did you mean 'week'"),
        ([1, 2], {"dilution": 1.5}, "from 0 to 1"),
        ([1, 2], {"day_first": "yes"}, "True or False"),
    ],
)
def test_bad_records_get_a_clear_error(entries, options, message):
    with pytest.raises(cn.CircuitError, match=message):
        fitted(entries, **options)


@pytest.mark.parametrize(
    ("net", "adopted", "message"),
    [
        (NET, {"a": 1, "z": 2}, "Unknown node 'z' in adopted"),
        (NET, pd.Series([1, 2], ["a", "a"]), "repeated"),
        (NET, "when", "names no node attribute"),
        (NET, ["a", "b"], "mapping or a Series"),
        (cn.load(nx.empty_graph(3)), {0: 1, 1: 2}, "no ties"),
        (nx.path_graph(3), {0: 1, 1: 2}, "Expected a Network"),
    ],
)
def test_records_that_do_not_suit_the_network_are_refused(net, adopted, message):
    with pytest.raises(cn.CircuitError, match=message):
        cn.fit(net, adopted)
