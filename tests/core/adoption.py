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


def chances(weights, when, spontaneous, strength, dilution):
    """For each period, the chances of those at risk, and whether they adopted."""
    pressure = hazards(weights, strength, dilution)
    for period, rate in spontaneous.items():
        at_risk = ~(when < period)
        yield -np.expm1(-rate - pressure(when < period))[at_risk], when[at_risk] == period


def log_likelihood(*model):
    return sum(np.log(np.where(adopted, chance, 1 - chance)).sum() for chance, adopted in chances(*model))
