"""One plain sentence for each setting and method. help.js shows it on hover and on focus."""

import re
from typing import TypeVar

import ipywidgets as ipw

from ...question import BLOCKING, SELECTING
from ..state.dials import BASE_MODEL
from ..state.rules import BLOCK

W = TypeVar("W", bound=ipw.DOMWidget)

METHODS = {
    "circuit": "Treats the network as an electrical circuit, and picks seeds by their influence in it: "
    "the quick form of the paper's method.",
    "circuit-refined": "Lets Circuit suggest candidates, and chooses among them by simulation: "
    "slower than Circuit, and usually the best seeds.",
    "circuit-paper": "The paper's algorithm exactly as it was published, "
    "which finds nearly Circuit's seeds but takes far longer.",
    "celf": "Keeps adding the node that gains most in thousands of simulations: "
    "the classic yardstick, very good and very slow.",
    "opim": "Traces who could have reached randomly drawn nodes, until its seeds are provably "
    "within a set share of the best.",
    "pmia": "Estimates spread along only the most likely path between two nodes, and picks seeds by that.",
    "pagerank": "Takes the nodes that rank highest by PageRank, even if they reach the same people.",
    "degree-discount": "Takes the nodes with the most ties, marking down those that are next to a seed.",
    "degree": "Takes the nodes with the most outgoing ties.",
    "random": "Takes nodes at random, to show what the other methods are worth.",
}

# By the setting's name, or for a control that has none by its label.
SETTINGS = {
    **{option.name: option.meaning for option in SELECTING},
    **{BLOCK + option.name: option.meaning for option in BLOCKING},
    "goal": "Whether the plan has a set number of seeds, spends a budget, or does just enough for a target.",
    "sources": "The nodes at which the rumour or infection starts.",
    BLOCK + "k": "How many nodes can be vaccinated or warned.",
    BLOCK + "capped": "Stops at the number to block, even if the budget would buy more.",
    BLOCK + "method": "The algorithm that chooses: Circuit refined is usually best, and the last three are "
    "only yardsticks.",
    # A dial's meaning stands under its field, so these give an example.
    "steps": "With 3, a campaign ends after three rounds of passing the message on.",
    "recovery": "At 1 each tie gets one try; below that this is the SIR model of an epidemic, and at 0 SI.",
    "threshold": "News takes one friend, but a new habit may take two: complex contagion.",
    "attendance": "At 0.8, a fifth of the seeds never start, though others can still reach them.",
    "seeds": "The nodes that have the message at the start.",
    "k": "How many seeds a method may choose.",
    "capped": "Stops at K seeds, even if the budget would buy more.",
    "lam": "How fast influence fades in the circuit model: each step divides it by 1 + λ, "
    "so a larger λ keeps it closer to the seeds.",
    "view": "Whether to show the circuit model's estimate, the average of many simulations, "
    "the circuit itself, or one simulated run.",
    "whole": "Draws every node, instead of the 300 that the seeds reach most.",
    "combine": "Whether each seed counts apart from the earlier seeds only, as in Circuit's choice, "
    "or apart from all the others, as the paper defines it.",
    "step": "How many rounds of passing the message on have gone by.",
    BASE_MODEL: "How a simulation spreads: each newly active node gets one chance at each neighbour "
    "(cascade), or a node joins once enough of its neighbours have (threshold).",
    "runs": "How many simulations are averaged: four times as many halve the noise.",
    "rng": "Fixes the simulations' dice, so that the same number gives the same result.",
    "method": "The algorithm that Choose runs.",
    "time_limit": "A method that takes longer than this is stopped, and the others go on.",
    "networks": "Times the methods on this network too.",
    "lams": "Circuit chooses its seeds once for each of these numbers.",
    "top": "How many of the best connected nodes to show.",
    "whose": "The method whose seeds the two buttons open.",
    "source": "The network that every panel works on.",
    "directed": "Whether influence runs only from a tie's first node to its second, or both ways.",
    "reverse": "Turns every arc around, as needed where people name those who influence them.",
    "weight": "The numbers that say how strong each tie is.",
    "probabilities": "The chance that an arc passes the message on: under the weighted cascade, "
    "its share of all the weight into its target.",
    "nodes": "A table with a row for each node, whose columns can serve as values, costs or λ.",
    "adopted": "The column with the period or date at which each node adopted, empty for never.",
    "until": "The last period that was watched: whoever had not adopted by then counts as holding out.",
    "period": "How long one step of the spread lasts, where the records are dates.",
    "day_first": "Whether 03/04 is the third of April or the fourth of March.",
    "dilution": "How far a tie weakens when a node has many: at 0 not at all, and at 1 in proportion.",
    "project": "Ties people who share a group to each other, instead of to the group.",
    "format": "The kind of file, if its content does not tell.",
    "member": "Which file of a zip or tar archive to read.",
    "sheet": "Which sheet of a workbook to read.",
    "columns": "The two columns that hold a tie's ends: who influences, and who is influenced.",
    "header": "Whether the first row names the columns or is already a tie.",
    "separator": "The character between two columns.",
    "decimal": "Whether a half is written 0.5 or 0,5.",
    "encoding": "The file's character set, such as cp1252, if names come out garbled.",
    "Layout": "Whether the table lists ties, is a matrix, has each person's nominations, or lists members.",
    "Source": "Where the network comes from.",
    "Kind": "The rule by which a random network is made.",
    "Nodes": "How many nodes the random network has.",
    "Mean degree": "How many ties a node has on average.",
    "Generator's seed": "Fixes the dice, so that the same number gives the same network.",
}


def _css_class(topic: str) -> str:
    return "cn-help-" + re.sub(r"\W", "-", topic)


SENTENCES = {_css_class(topic): sentence for topic, sentence in (SETTINGS | METHODS).items()}


def explained(widget: W, *topics: str) -> W:
    """`widget`, marked to show the sentence on the first of `topics` that has one."""
    for css_class in map(_css_class, topics):
        if css_class in SENTENCES:
            return widget.add_class(css_class)
    return widget
