"""Groups of controls that several panels have."""

import math
from typing import Any

import ipywidgets as ipw
import pandas as pd

from ...errors import InputError
from ...experiments import DEFAULT_METHODS
from ...methods import METHODS
from ...model.equations import DEFAULT_LAM
from ...network.lookup import flagged
from ...question import MODELS
from ..ability import unable, why_unable
from ..state.rules import PLANNING
from . import glossary
from .basics import Fold, box, paragraphs, show_if, words
from .form import Barred, Form, field, number, plain

MODEL_CHOICES = {title.capitalize(): name for name, title in MODELS.items()}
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
        } | _attributes(form, flags=False)

    by_node = form.choice("lam", "λ of each node", choices)
    form.follow(["lam", "network"], lambda: show_if(by_node, len(by_node.options) > 1))
    return box("cn-group", slider, by_node)


def simulation_controls(form: Form) -> list[ipw.Widget]:
    runs_and_seed = box("cn-pair", form.whole("runs", "Runs"), form.whole("rng", "Random seed"))
    return [form.choice("model", "Diffusion model", MODEL_CHOICES), runs_and_seed]


def method_ticks(form: Form) -> ipw.Box:
    def which(methods: list[str]) -> tuple[list[str], str]:
        settings = form.store.snapshot(PLANNING)
        return unable(methods, settings), why_unable(methods, settings)

    return form.ticks("methods", "Methods", METHOD_CHOICES, Barred(PLANNING, which))


def method_choice(form: Form) -> ipw.Box:
    """One method, with its sentence. Those that cannot honour the settings say so in the list."""

    def choices() -> dict[str, str]:
        barred = unable(METHODS, form.store.snapshot(PLANNING))
        return {
            f"{label}{' (cannot plan)' * (name in barred)}": name for label, name in METHOD_CHOICES.items()
        }

    about = words("cn-hint")
    form.follow(
        ["method"], lambda: setattr(about, "value", paragraphs(glossary.METHODS[form.store["method"]]))
    )
    return box("cn-group", form.choice("method", "Method", choices, depends_on=PLANNING), about)


def cap_control(form: Form) -> ipw.Checkbox:
    """It goes under the field for K, and shows only with a budget."""
    cap = form.check("capped", "Buy at most K seeds")
    form.follow(["budget"], lambda: show_if(cap, form.store["budget"] is not None))
    return cap


def values_control(form: Form) -> ipw.Dropdown:
    return _attribute_choice(form, "values", "Value of reaching a node", "1 for every node")


def planning_controls(form: Form) -> Fold:
    hint = words("cn-hint", "Values and costs are columns of a table of nodes, which the Data panel takes.")
    fold = Fold(
        "Planning",
        values_control(form),
        _attribute_choice(form, "costs", "Cost of a seed", "No costs"),
        form.text("budget", "Budget", "No limit", number, plain),
        _nodes_or_attribute(form, "include", "Already signed up"),
        _nodes_or_attribute(form, "exclude", "Never a seed"),
        hint,
    )
    form.follow(["network"], lambda: show_if(hint, not _attributes(form, flags=False)))
    form.follow(PLANNING, lambda: fold.count(sum(form.store[name] is not None for name in PLANNING)))
    return fold


def _attribute_choice(form: Form, name: str, label: str, without: str) -> ipw.Dropdown:
    return form.choice(name, label, lambda: {without: None} | _attributes(form, flags=False))


def _nodes_or_attribute(form: Form, name: str, label: str) -> ipw.Box:
    def choices() -> dict[str, Any]:
        listed = form.store[name] if isinstance(form.store[name], list) else None
        return {"Those listed above": listed} | _attributes(form, flags=True)

    marked = form.choice(name, f"{label}, by column", choices)
    form.follow([name, "network"], lambda: show_if(marked, len(marked.options) > 1))
    return box("cn-group", form.nodes(name, label), marked)


def _attributes(form: Form, *, flags: bool) -> dict[str, str]:
    """The node attributes that hold numbers, or those that hold yes and no."""
    net = form.store["network"]
    table = pd.DataFrame() if net._attributes is None else net._attributes

    def fits(name: str) -> bool:
        if not flags:
            return table[name].dtype.kind in "iuf"
        try:
            flagged(net, table[name].head(200), name)
        except InputError:
            return False
        return True

    return {f"Column “{name}”": name for name in table.columns if isinstance(name, str) and fits(name)}
