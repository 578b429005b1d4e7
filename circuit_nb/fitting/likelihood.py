"""The likelihood of the records, with the spontaneous rates set to their best values.

A node that waits through a period adds −h, which is linear in the rates. So all the waiting is summed
once, in a pass over the arcs, and only the adoptions are visited again.
"""

import math
from typing import NamedTuple

import numpy as np
import pandas as pd

from ..errors import ConvergenceError
from ..network import Network
from ..network.fitted import tie_weights
from ..results.fit import most_rates
from ..runtime.progress import checkpoint
from .records import Records

CERTAIN = 40.0  # a hazard whose chance rounds to 1
_MOST_STEPS = 200
_HALVINGS = 40
_FEW_PERIODS = 30  # so few keep their own rates, however thinly they are filled


class Point(NamedTuple):
    strength: float
    dilution: float
    log_likelihood: float
    slope: float  # by strength
    spontaneous: np.ndarray  # for the spans in `Likelihood.telling`


def spans_of(observed: np.ndarray) -> np.ndarray:
    """For each period, the span of periods that share its spontaneous rate. Usually each is alone.

    Every free rate biases the strength upwards. Where there would be too many, neighbouring periods are
    joined until they hold √n of the n adoptions. A period that holds as many by itself stays alone.
    """
    if np.count_nonzero(observed) <= max(_FEW_PERIODS, most_rates(observed.sum())):
        return np.arange(len(observed))
    enough, held, opens = math.sqrt(observed.sum()), 0, np.zeros(len(observed), bool)
    for period, count in enumerate(observed.tolist()):
        opens[period] = period > 0 and max(held, count) >= enough
        held = count if opens[period] else held + count
    return opens.cumsum()


class Likelihood:
    def __init__(self, net: Network, records: Records) -> None:
        when, n_periods = records.adopted, len(records.periods)
        self.observed = np.bincount(when, minlength=n_periods + 1)[:-1]
        self.waiting = net.n_nodes - self.observed.cumsum()
        self.span = spans_of(self.observed)
        self.adopters_in_span = np.bincount(self.span, self.observed)
        self.waiting_in_span = np.bincount(self.span, self.waiting)
        # Without adoptions a span's rate is 0, and where all who are left adopt it is infinite.
        is_telling = (self.adopters_in_span > 0) & (self.waiting_in_span > 0)
        self.telling = np.flatnonzero(is_telling)

        weights, inweight = tie_weights(net)
        targets = net._outgoing.neighbour
        lag = when[targets] - when.repeat(net._outgoing.degree())
        exposure = np.bincount(targets, weights * (lag > 0), net.n_nodes)
        resisted = np.bincount(targets, weights * np.maximum(lag - 1, 0), net.n_nodes)
        codes, inweights = pd.factorize(inweight[resisted > 0])
        self._resisted, self._resisters_log_inweight = (
            np.bincount(codes, resisted[resisted > 0]),
            np.log(inweights),
        )

        # Adoptions that are alike are counted once, in the order of their spans.
        adopters = pd.DataFrame(
            {
                "span": np.append(self.span, -1)[when],
                "exposure": exposure,
                "inweight": np.where(exposure > 0, inweight, 1),
            }
        )[np.append(is_telling[self.span], False)[when]]
        kinds = adopters.groupby(list(adopters.columns)).size()
        span, self._exposure, kinds_inweight = (
            kinds.index.get_level_values(at).to_numpy() for at in range(3)
        )
        self._count, self._log_inweight = kinds.to_numpy(float), np.log(kinds_inweight)
        _, self._first, self._sizes = np.unique(span, return_index=True, return_counts=True)
        self._waiting = self.waiting_in_span[self.telling]
        self.exposed_adoptions = float(self._count @ (self._exposure > 0))
        self.is_bounded = len(self._resisted) > 0  # else nobody ever held out against a tie
        self._odds = np.zeros(len(self.telling))

    def _by_span(self, terms: np.ndarray) -> np.ndarray:
        return np.add.reduceat(terms, self._first)

    def _pressure(self, dilution: float) -> np.ndarray:
        return self._exposure * np.exp(-dilution * self._log_inweight)

    def _resistance(self, dilution: float) -> float:
        return float(self._resisted @ np.exp(-dilution * self._resisters_log_inweight))

    def ceiling(self, dilution: float) -> float:
        """A strength above which the likelihood does not rise."""
        if not self.exposed_adoptions:
            return 0.0
        if self.is_bounded:
            return self.exposed_adoptions / self._resistance(dilution)  # since x / (exp(s + bx) − 1) ≤ 1 / b
        return CERTAIN / float(self._pressure(dilution)[self._exposure > 0].min())

    def at(self, strength: float, dilution: float) -> Point:
        checkpoint()
        pressure, resistance = self._pressure(dilution), self._resistance(dilution)
        persuaded = -np.expm1(-strength * pressure)
        unpersuaded = self._count * (1 - persuaded)
        odds = self._best_odds(persuaded, unpersuaded)
        spontaneous, each = np.log1p(odds), odds.repeat(self._sizes) + persuaded
        value = self._count @ np.log(each) - spontaneous @ (
            self._waiting + self.adopters_in_span[self.telling]
        )
        slope = (unpersuaded / each) @ pressure - resistance
        return Point(strength, dilution, float(value - strength * resistance), float(slope), spontaneous)

    def _best_odds(self, persuaded: np.ndarray, unpersuaded: np.ndarray) -> np.ndarray:
        """For each span, y = exp(spontaneous) − 1 solves Σ unpersuaded / (y + persuaded) = waiting.

        The sum's reciprocal is concave in y, so after one step Newton's method on it climbs to the root.
        """
        least = self._by_span(self._count * (persuaded == 0)) / self._waiting
        odds = np.maximum(self._odds, least)
        for _ in range(_MOST_STEPS):
            inverse = 1 / (odds.repeat(self._sizes) + persuaded)
            terms = unpersuaded * inverse
            total, fall = self._by_span(terms), self._by_span(terms * inverse)
            step = np.divide(total * (total / self._waiting - 1), fall, out=-odds, where=fall > 0)
            before, odds = odds, np.maximum(odds + step, least)
            if (np.abs(odds - before) <= 1e-6 * odds + 1e-15).all():  # the error is about the step squared
                self._odds = odds
                return odds
        raise ConvergenceError("The spontaneous rates did not settle. Check the weights for extreme values.")

    def share_of_ties(self, point: Point) -> float:
        """The expected share of all adoptions that came through a tie."""
        through = point.strength * self._pressure(point.dilution)
        hazard = through + point.spontaneous.repeat(self._sizes)
        return float(self._count @ (through / hazard) / self._count.sum())

    def share_expected(self, point: Point) -> float:
        """The adoptions that ties this strong would have caused in those who held out, over all adoptions."""
        return point.strength * self._resistance(point.dilution) / float(self._count.sum())

    def spontaneous_range(self, point: Point, drop: float) -> tuple[np.ndarray, np.ndarray]:
        """Where each span's log-likelihood has fallen by `drop`, with the ties held as at `point`."""
        through = point.strength * self._pressure(point.dilution)

        def value(rates: np.ndarray) -> np.ndarray:
            with np.errstate(divide="ignore"):
                logs = np.log(-np.expm1(-rates.repeat(self._sizes) - through))
            return self._by_span(self._count * logs) - rates * self._waiting

        cut = value(point.spontaneous) - drop

        def end(outer: np.ndarray) -> np.ndarray:
            inner = point.spontaneous
            for _ in range(_HALVINGS):
                middle = (inner + outer) / 2
                within = value(middle) >= cut
                inner, outer = np.where(within, middle, inner), np.where(within, outer, middle)
            return outer

        return end(np.zeros(len(cut))), end(-cut / self._waiting)
