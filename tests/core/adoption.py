"""Adoption drawn from the fitted model's own definition, and its likelihood written out plainly."""

import numpy as np
import pandas as pd


def hazards(weights, strength, dilution):
    """For a matrix of weights, dense or sparse, a function from who has adopted to each node's pressure."""
    inweight = np.asarray(weights.sum(axis=0), float)
    scale = strength / np.where(inweight > 0, inweight, 1) ** dilution
    return lambda adopted: scale * (weights.T @ adopted.astype(float))


def draw(net, weights, spontaneous, strength, dilution, rng):
    pressure, when = hazards(weights, strength, dilution), np.full(net.n_nodes, np.nan)
    for period, rate in enumerate(spontaneous):
        chance = 1 - np.exp(-rate - pressure(when < period))
        when[np.isnan(when) & (rng.random(net.n_nodes) < chance)] = period
    return pd.Series(when, net.attributes.index)


def at_risk(weights, when, spontaneous, strength, dilution):
    """For each period, the hazards of those at risk, and whether they adopted."""
    pressure = hazards(weights, strength, dilution)
    for period, rate in spontaneous.items():
        left = ~(when < period)
        yield (rate + pressure(when < period))[left], when[left] == period


def expected_adoptions(*model):
    return [(1 - np.exp(-hazard)).sum() for hazard, _ in at_risk(*model)]


def log_likelihood(*model):
    return sum(np.log(1 - np.exp(-h[adopted])).sum() - h[~adopted].sum() for h, adopted in at_risk(*model))
