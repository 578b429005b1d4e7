"""What a campaign comes to, in sentences."""

from dataclasses import replace

import pandas as pd

from ...experiments.campaign import Campaign
from ...methods import METHODS
from ..caption import count, listed, network_name, planning, sampling
from .tables import called


def amount(number: float) -> str:
    """As exactly as a mean of cascades deserves."""
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}"


def out_of(reached: float, values: pd.Series | None, n_nodes: int) -> str:
    """Such as "54 of 76 nodes"."""
    if values is None:
        return f"{amount(reached)} of {count(n_nodes, 'node')}"
    if values.isin([0, 1]).all():
        return f"{amount(reached)} of the {values.sum():,.0f} who count"
    return f"{amount(reached)} of a total value of {values.sum():,.10g}"


def totals(campaign: Campaign) -> list[str]:
    """A headline, and a line on the target, the money and the groups, where there are any."""
    asked, seeds, estimate = campaign.pick.parameters, len(campaign.pick.seeds), campaign.estimate
    reach = out_of(estimate.mean, asked["values"], campaign.net.n_nodes)
    said = []
    if asked["target"] is not None:
        said.append(f"That meets the target of {asked['target']:,.10g} on average; one campaign may not.")
    if campaign.spent is not None:
        of_budget = "" if asked["budget"] is None else f" of the budget of {asked['budget']:,.10g}"
        said.append(f"The plan costs {campaign.spent:,.10g}{of_budget}.")
    if campaign.grouped and len(shares := estimate.by_group["share"].dropna()) > 1:
        said.append(
            f"The worst-off group is “{shares.idxmin()}”, with {shares.min():.0%} reached; "
            f"the best-off has {shares.max():.0%}."
        )
    return [f"{count(seeds, 'seed')} reach{'es' * (seeds == 1)} about {reach}", " ".join(said)]


def remarks(campaign: Campaign) -> dict[str, str]:
    """What to read in each table."""
    said = {"seeds": "A seed's gain is what it adds to those above it."}
    if campaign.stand_ins is not None:
        said["seeds"] += " Its stand-in is the best replacement if it alone drops out."
        if any(each.node is None for each in campaign.stand_ins):
            said["seeds"] += " Where none is named, nobody else is allowed and affordable."
        if campaign.pick.parameters["fairness"]:
            said["seeds"] += " Stand-ins are chosen for fairness too, so with one the reach may even rise."
    if (test := campaign.stress) is not None:
        seeds, *best_seeds = (called(campaign.net, each) for each in (test.seeds, *test.best_seeds))
        said["stress"] = replace(test, seeds=seeds, best_seeds=best_seeds).verdict
        if campaign.pick.parameters["fairness"]:
            said["stress"] += " “As good” weighs the worst-off group too, as the plan does."
    if campaign.fairness is not None:
        first, last = (campaign.fairness.iloc[at] for at in (0, -1))
        said["fairness"] = (
            f"From fairness 0 to 1, the worst-off group goes from {first['least']:.0%} to "
            f"{last['least']:.0%} reached, and everyone from {first['overall']:.0%} to {last['overall']:.0%}."
        )
    return said


def assumptions(campaign: Campaign) -> str:
    network, options = campaign.pick.network, planning(campaign.pick.parameters)
    chosen = f"Chosen by {METHODS[campaign.pick.method].label}"
    return (
        f"{network_name(network.name, network.probabilities)}, {sampling(campaign.estimate.parameters)}. "
        f"{chosen}{f', with {listed(options)}' if options else ''}."
    )


def unfinished(campaign: Campaign) -> str:
    return f"Saved now, the plan lacks {listed(campaign.lacking)}." if campaign.lacking else ""
