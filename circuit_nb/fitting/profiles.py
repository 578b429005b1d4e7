"""The likelihood's peak, and 95% intervals from its profiles."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import numpy as np
from scipy import optimize

from .likelihood import Likelihood, Point

DROP = 1.920729410347062  # half the 95% point of χ² with one degree of freedom
_ROUNDING = 1e-7  # in a log-likelihood

Profile = Callable[[float], Point]


class Peak(NamedTuple):
    best: Point
    strength_ends: tuple[Point, Point]
    dilution_ends: tuple[Point, Point]


def _root(function: Callable[[float], float], one: float, other: float) -> float:
    return optimize.brentq(function, one, other, xtol=1e-300, rtol=1e-7, maxiter=1000)


def _best_strength(likelihood: Likelihood, dilution: float) -> Point:
    """For one dilution the log-likelihood is concave, so its slope has at most one root."""
    at, ceiling = cache(partial(likelihood.at, dilution=dilution)), likelihood.ceiling(dilution)
    if likelihood.is_bounded and at(0.0).slope <= 0:
        return at(0.0)
    if not likelihood.is_bounded or at(ceiling).slope >= 0:
        return at(ceiling)
    return at(_root(lambda strength: at(strength).slope, 0.0, ceiling))


def _best_dilution(profile: Profile, grid: list[float]) -> Point:
    """The grid finds the highest hill, since there may be several. Of equals, the lowest dilution wins."""
    heights = np.array([profile(dilution).log_likelihood for dilution in grid])
    top = int(np.argmax(heights >= heights.max() - _ROUNDING))
    if np.ptp(heights) <= _ROUNDING:
        return profile(grid[top])
    low, high = grid[max(top - 1, 0)], grid[min(top + 1, len(grid) - 1)]
    if grid[top] in (low, high):
        inwards = grid[top] + 1e-4 * (low + high - 2 * grid[top])
        if profile(inwards).log_likelihood <= heights[top]:
            return profile(grid[top])
    found = optimize.minimize_scalar(
        lambda dilution: -profile(dilution).log_likelihood,
        bounds=(low, high),
        method="bounded",
        options={"xatol": 1e-4 * (high - low)},
    )
    return profile(float(found.x) if -found.fun > heights[top] else grid[top])


def _crossing(profile: Profile, cut: float, inner: float, outer: float) -> Point:
    if profile(outer).log_likelihood >= cut:
        return profile(outer)
    return profile(_root(lambda value: profile(value).log_likelihood - cut, inner, outer))


def _strength_ends(likelihood: Likelihood, profile: Profile, best: Point) -> tuple[Point, Point]:
    cut = best.log_likelihood - DROP
    low = _crossing(profile, cut, best.strength, 0.0)
    if not likelihood.is_bounded:
        return low, best
    inner, outer = best.strength, 2 * best.strength or likelihood.ceiling(best.dilution) or 1.0
    while profile(outer).log_likelihood >= cut:
        inner, outer = outer, 4 * outer
    return low, _crossing(profile, cut, inner, outer)


def find_peak(likelihood: Likelihood, dilution: float | None) -> Peak:
    grid = np.linspace(0, 1, 11).tolist() if dilution is None else [dilution]
    by_dilution = cache(partial(_best_strength, likelihood))
    best = _best_dilution(by_dilution, grid)
    cut = best.log_likelihood - DROP
    within = [best.dilution, *(each for each in grid if by_dilution(each).log_likelihood >= cut)]
    least = _crossing(by_dilution, cut, min(within), grid[0])
    most = _crossing(by_dilution, cut, max(within), grid[-1])
    plausible = sorted({least.dilution, best.dilution, most.dilution})

    @cache
    def by_strength(strength: float) -> Point:
        return _best_dilution(cache(partial(likelihood.at, strength)), plausible)

    return Peak(best, _strength_ends(likelihood, by_strength, best), (least, most))


def ends_at_best_dilution(likelihood: Likelihood, peak: Peak) -> tuple[Point, Point]:
    return _strength_ends(likelihood, cache(partial(likelihood.at, dilution=peak.best.dilution)), peak.best)


def spontaneous_rates(likelihood: Likelihood, best: Point, ends: list[tuple[Point, Point]]) -> np.ndarray:
    """Each period's rate, with the low and high end of its interval, as three rows.

    A full profile for every period would cost a fit each. Instead its own uncertainty is added, in
    squares, to how far it moves between each pair of `ends`, which are nearly independent directions.
    """
    waiting, rate = likelihood.waiting_in_span, best.spontaneous
    rates = np.zeros((3, len(waiting)))
    rates[2] = DROP / np.maximum(waiting, 1)
    moves = np.array([[point.spontaneous - rate for point in pair] for pair in ends])
    low, high = likelihood.spontaneous_range(best, DROP)
    below = np.sqrt((rate - low) ** 2 + (np.minimum(moves.min(axis=1), 0) ** 2).sum(axis=0))
    above = np.sqrt((high - rate) ** 2 + (np.maximum(moves.max(axis=1), 0) ** 2).sum(axis=0))
    rates[:, likelihood.telling] = rate, np.maximum(rate - below, 0), rate + above
    rates[:, waiting == 0] = np.array([[math.inf], [0], [math.inf]])
    return np.where(likelihood.observed + likelihood.waiting > 0, rates[:, likelihood.span], math.nan)
