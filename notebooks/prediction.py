"""The test of prediction in adoption.ipynb: fit on all communities but one, and score that one."""

import numpy as np
import pandas as pd
from scipy import optimize

import circuit_nb as cn

MODELS = ["no network", "degree", "adopting friends", "circuit", "fitted"]
RESAMPLES = 2000


def part_of(net, nodes):
    return cn.load(net.to_networkx().subgraph(nodes))


def person_periods(community, periods):
    """A row for each person in each period until they adopt, with what was known when it began."""
    when, model = community.attributes["adopted"], cn.CircuitModel(community, lam=0.25)
    ties = (community.transmission > 0).toarray()
    rows = []
    for period in periods:
        earlier = when < period
        columns = {
            "period": period,
            "adopts": when == period,
            "named": ties.sum(axis=0),
            "no network": 0.0,
            "degree": (ties | ties.T).sum(axis=0),
            "adopting friends": ties[earlier].sum(axis=0),
            "circuit": model.joint_influence(when[earlier].sort_values(kind="stable").index.tolist()),
        }
        rows.append(pd.DataFrame(columns)[~earlier])
    return pd.concat(rows)


def log_likelihood(hazard, adopts):
    return np.log(-np.expm1(-hazard[adopts])).sum() - hazard[~adopts].sum()


def fit_rates(rows, model):
    """The best rate for each period, and the best weight for the model's score, none below 0."""
    groups = rows.groupby(["period", model])["adopts"].agg(["sum", "size"])
    period, periods = pd.factorize(groups.index.get_level_values(0))
    score, (adopters, people) = groups.index.get_level_values(1).to_numpy(float), groups.to_numpy().T

    def loss(numbers):
        hazard = numbers[period] + numbers[-1] * score
        slope = adopters / np.expm1(hazard) - (people - adopters)
        value = adopters @ np.log(-np.expm1(-hazard)) - (people - adopters) @ hazard
        return -value, -np.append(np.bincount(period, slope), slope @ score)

    start, bounds = [0.05] * len(periods) + [0], [(1e-6, 10)] * len(periods) + [(0, 10)]
    best = optimize.minimize(loss, start, jac=True, bounds=bounds, options={"ftol": 1e-14, "gtol": 1e-8}).x
    return pd.Series(best[:-1], periods), best[-1]


def ranked_pairs(rows, score):
    """Of the pairs of an adopter and a non-adopter in one period: those ranked rightly, and all."""
    ranks = score.round(9).groupby(rows["period"].to_numpy()).rank()
    counts = rows.groupby("period")["adopts"].agg(["sum", "size"])
    adopters, others = counts["sum"], counts["size"] - counts["sum"]
    return ranks[rows["adopts"]].sum() - (adopters * (adopters + 1) / 2).sum(), (adopters * others).sum()


def held_out_scores(net):
    """A row for each community and model, from a fit on the other communities."""
    people = net.attributes
    periods = range(int(people["adopted"].min()), int(people["adopted"].max()) + 1)
    members = people.groupby("community").groups
    tables = {name: person_periods(part_of(net, nodes), periods) for name, nodes in members.items()}
    scores = {}
    for name, test in tables.items():
        training = pd.concat([table for other, table in tables.items() if other != name])
        least = 0.5 / training["period"].value_counts()
        for model in MODELS:
            if model == "fitted":
                fit = cn.fit(
                    part_of(net, people.index.difference(members[name])), "adopted", until=periods[-1]
                )
                rates, weight = fit.spontaneous, fit.strength
                score = test["adopting friends"] / test["named"].clip(lower=1) ** fit.dilution
            else:
                (rates, weight), score = fit_rates(training, model), test[model]
            rates = np.maximum(rates.reindex(least.index, fill_value=0), least)
            hazard = test["period"].map(rates) + weight * score
            value = log_likelihood(hazard.to_numpy(), test["adopts"].to_numpy())
            scores[name, model] = value, test["adopts"].sum(), *ranked_pairs(test, score)
    return pd.DataFrame(scores, index=["log-likelihood", "adoptions", "right", "pairs"]).T.unstack()


def summary(scores, against):
    """Each model's two measures less those of `against`, with 95% intervals from resampled communities."""
    n = len(scores)
    counts = np.vstack([np.ones(n), np.random.default_rng(0).multinomial(n, [1 / n] * n, RESAMPLES)])

    def pooled(part, whole):
        return pd.DataFrame(counts @ scores[part][MODELS].to_numpy(), columns=MODELS) / (
            counts @ scores[whole][MODELS].to_numpy()
        )

    def with_intervals(table, form):
        low, high = table[1:].quantile(0.025), table[1:].quantile(0.975)
        return [f"{table[m][0]:{form}} ({low[m]:{form}} to {high[m]:{form}})" for m in MODELS]

    value, auc = 100 * pooled("log-likelihood", "adoptions"), pooled("right", "pairs")
    columns = {
        "log-likelihood gained": with_intervals(value.sub(value[against], axis=0), "+z.1f"),
        "AUC": with_intervals(auc, ".3f") if against == MODELS[0] else None,
        "AUC gained": with_intervals(auc.sub(auc[against], axis=0), "+z.3f")
        if against != MODELS[0]
        else None,
    }
    return pd.DataFrame({name: cells for name, cells in columns.items() if cells}, MODELS).drop(against)
