"""Groups of controls that several panels have."""

import math
from collections.abc import Sequence
from typing import Any

import ipywidgets as ipw

from ...experiments import DEFAULT_METHODS
from ...methods import METHODS
from ...model.equations import DEFAULT_LAM
from ..ability import DECIDING, unable, why_unable
from ..state.rules import PLANNING
from . import glossary
from .basics import Fold, box, paragraphs, show_if, words
from .columns import flag_columns, group_columns, kinds_of_nodes, number_columns
from .dials import diffusion_controls
from .form import Barred, Form, field, number, plain

METHOD_CHOICES = {METHODS[name].label: name for name in (*DEFAULT_METHODS, *METHODS)}
_LAM_RANGE = (0.01, 1.0)


def lam_controls(form: Form) -> ipw.Box:
    """A slider, and on a network with numbers on its nodes, the choice of one of them instead."""
    slider = field(ipw.FloatSlider, "Damping λ", min=_LAM_RANGE[0], max=_LAM_RANGE[1], step=0.01)
    slider.value = DEFAULT_LAM
    glossary.explained(slider, "lam").add_class("cn-lam")

    def show() -> None:
        lam = form.store["lam"]
        slider.disabled = not isinstance(lam, float)
        if not slider.disabled:
            slider.min, slider.max = min(_LAM_RANGE[0], lam), max(slider.max, lam)
            slider.readout_format = ".2f" if round(lam, 2) == lam else ".3g"
            if not math.isclose(slider.value, lam):  # an echo would tug at a slider that is being dragged
                slider.value = lam

    form.follow(["lam"], show)
    slider.observe(lambda change: form.edit("lam", lambda: float(plain(change.new))), "value")

    def choices() -> dict[str, Any]:
        lam = form.store["lam"]
        return {
            "The same for all": lam if isinstance(lam, float) else float(plain(slider.value))
        } | number_columns(form.store["network"])

    by_node = form.choice("lam", "λ of each node", choices)
    form.follow(["lam", "network"], lambda: show_if(by_node, len(by_node.options) > 1))
    return box("cn-group", slider, by_node)


def runs_control(form: Form) -> ipw.Box:
    return box("cn-pair", form.whole("runs", "Runs"), form.whole("rng", "Random seed"))


def simulation_controls(form: Form) -> list[ipw.Widget]:
    return [diffusion_controls(form), runs_control(form)]


def method_ticks(form: Form, name: str, label: str, deciding: Sequence[str] = DECIDING) -> ipw.Box:
    def which(methods: list[str]) -> tuple[list[str], str]:
        settings = form.store.snapshot(deciding)
        return unable(methods, settings), why_unable(methods, settings)

    return form.ticks(name, label, METHOD_CHOICES, Barred(deciding, which))


def method_choice(form: Form) -> ipw.Box:
    """One method, with its sentence. Those that cannot honour the settings say so in the list."""

    def choices() -> dict[str, str]:
        barred = unable(METHODS, form.store.snapshot(DECIDING))
        return {f"{label}{' (unable)' * (name in barred)}": name for label, name in METHOD_CHOICES.items()}

    about = words("cn-hint")
    form.follow(
        ["method"], lambda: setattr(about, "value", paragraphs(glossary.METHODS[form.store["method"]]))
    )
    return box("cn-group", form.choice("method", "Method", choices, depends_on=DECIDING), about)


def cap_control(form: Form, label: str = "Buy at most K seeds", side: str = "") -> ipw.Checkbox:
    """It goes with the field for K, and shows only with a budget. `side` is the settings' prefix."""
    cap = form.check(side + "capped", label)
    form.follow([side + "budget"], lambda: show_if(cap, form.store[side + "budget"] is not None))
    return cap


def values_control(form: Form, label: str = "Value of reaching a node", side: str = "") -> ipw.Dropdown:
    def choices() -> dict[str, Any]:
        net = form.store["network"]
        return {"Everyone alike": None, **number_columns(net), **kinds_of_nodes(net)}

    return form.choice(side + "values", label, choices)


def costs_control(form: Form, label: str = "Cost of a seed", side: str = "") -> ipw.Dropdown:
    return form.choice(
        side + "costs", label, lambda: {"No costs": None, **number_columns(form.store["network"])}
    )


def fairness_controls(form: Form) -> ipw.Box:
    """The groups, and once there are some, how far to favour the worst-off one."""
    groups = form.choice(
        "groups", "Groups", lambda: {"No groups": None, **group_columns(form.store["network"])}
    )
    slider = glossary.explained(field(ipw.FloatSlider, "Fairness", max=1, step=0.05), "fairness")

    def show() -> None:
        fairness = 1.0 if form.store["fairness"] is None else form.store["fairness"]
        if not math.isclose(slider.value, fairness):
            slider.value = fairness
        show_if(slider, form.store["groups"] is not None)

    form.follow(["groups", "fairness"], show)
    slider.observe(lambda change: form.edit("fairness", lambda: float(plain(change.new))), "value")
    return box("cn-group", groups, slider)


def in_or_out(form: Form) -> list[ipw.Box]:
    labels = {"include": "Already signed up", "exclude": "Never a seed"}
    return [nodes_or_attribute(form, name, label) for name, label in labels.items()]


def columns_hint(form: Form) -> ipw.HTML:
    hint = words(
        "cn-hint", "Values, costs and groups come from a table of nodes, which the Data panel takes."
    )
    form.follow(["network"], lambda: show_if(hint, not number_columns(form.store["network"])))
    return hint


def counting(form: Form, fold: Fold, *names: str) -> Fold:
    """`fold`, saying how many of these settings are in force."""
    form.follow(names, lambda: fold.count(sum(form.store[name] is not None for name in names)))
    return fold


def planning_controls(form: Form) -> Fold:
    budget = form.text("budget", "Budget", "No limit", number, plain)
    parts = values_control(form), costs_control(form), budget, *in_or_out(form), fairness_controls(form)
    return counting(form, Fold("Planning", *parts, columns_hint(form)), *PLANNING)


def nodes_or_attribute(form: Form, name: str, label: str) -> ipw.Box:
    def choices() -> dict[str, Any]:
        listed = form.store[name] if isinstance(form.store[name], list) else None
        return {"Those listed above": listed, **flag_columns(form.store["network"])}

    marked = form.choice(name, f"{label}, by column", choices)
    form.follow([name, "network"], lambda: show_if(marked, len(marked.options) > 1))
    return box("cn-group", form.nodes(name, label), marked)
