"""The settings of a panel, or of all the panels of a workbench: one store, changed in single steps."""

import copy
import threading
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
import traitlets

from ...diffusion import Diffusion
from ...network import Network
from . import dials
from .rules import BEST_CONNECTED, BLOCK, DEFAULTS, PER_NODE, PICKED, checked, default_k, default_seeds
from .sources import FILE_OPTIONS, LOAD_OPTIONS, kept, load_recipe

DEFAULT_NETWORK = "les-miserables"

Values = dict[str, Any]
_SIDES = ("", BLOCK)  # the prefixes of the settings for seeds, and for blocks


class Settings:
    """Every value is checked on its way in. `lock` guards the store and all the panels that share it."""

    def __init__(self, source: Any, given: Mapping[str, Any]) -> None:
        self.lock = threading.RLock()
        self.owners: list[Any] = []  # the widgets that show these settings
        self._values: Values = dict(DEFAULTS)
        self.update({"network": DEFAULT_NETWORK if source is None else source, **given})

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def snapshot(self, names: Iterable[str]) -> Values:
        return {name: self._values[name] for name in names}

    def update(self, given: Mapping[str, Any]) -> None:
        """Apply all of `given`, or none. A `network` is anything that `load` takes, and is loaded here.

        As in `select`, to give a `k` is to ask that it cap the seeds that a budget buys.
        """
        given = dict(given)
        for side in _SIDES:
            if side + "k" in given:
                given[side + "capped"] = given[side + "k"] is not None
        if "network" not in given:
            self._apply(given)
            return
        recipe = {"source": kept(given.pop("network"))}
        recipe |= {name: kept(given.pop(name, default)) for name, default in LOAD_OPTIONS.items()}
        self._apply(given, load_recipe(recipe), recipe)

    def enter(self, name: str, value: Any) -> None:
        """Take one value from a control. A K that was typed before there was a budget is no cap on it."""
        values, changes = self._values, {name: value}
        if name in dials.PARTS:
            changes = {"model": dials.with_part(values["model"], name, value)}
        elif name in ("budget", "target") and values["goal"] != "number":
            changes["goal"] = values["goal"]  # a field that is emptied to be typed in again stays in sight
        for side in _SIDES:
            if name == side + "k" and values[side + "budget"] is not None:
                changes[side + "capped"] = True
        self._apply(changes)

    def adopt(self, net: Network, recipe: Values) -> None:
        """Take a network that was loaded from `recipe`."""
        if net is not self._values["network"]:
            self._apply({}, net, recipe)

    def take_seeds(self, seeds: list[Any], origin: str) -> None:
        """Take the seeds of a result. Unlike those that the user picks, they give way to the next one's."""
        self._apply({"seeds": seeds}, origin=origin)

    def _apply(
        self, given: Values, net: Network | None = None, recipe: Values | None = None, origin: str = PICKED
    ) -> None:
        with self.lock:
            new = dict(self._values)
            if net is not None and recipe is not None:
                new |= _refitted(new, net) | recipe | {"network": net, "recipe": recipe}
            changes = {name: checked(name, value, new["network"]) for name, value in given.items()}
            if "source" in changes and not same(changes["source"], new["source"]):
                new |= _for_next_source(new)
            new |= changes
            new |= _implied(new, changes) | dials.parts_of(new["model"])
            if "seeds" in changes:
                new["seeds_origin"] = origin
            new["most_seeds"] = new["k"] if new["budget"] is None or new["capped"] else None
            old = {name: self._values.get(name) for name in differences(new, self._values)}
            self._values = new
            owners = list(self.owners) if old else []
            for owner in owners:
                owner._settings_changed(old)
            for owner in owners:  # last, so that a user's observer which raises leaves no screen behind
                _announce(owner, old)


def _implied(values: Values, changes: Values) -> Values:
    """The settings that go with those just changed, unless they were given too."""
    implied: Values = {}
    if changes.keys() & {"budget", "target"}:
        given = [name for name in ("target", "budget") if values[name] is not None]
        aimed_at = "target" in changes or values["goal"] == "target"
        implied["goal"] = next((name for name in given if name == "budget" or aimed_at), "number")
    if "groups" in changes and values["groups"] is None:
        implied["fairness"] = None
    return {name: value for name, value in implied.items() if name not in changes}


def _refitted(values: Values, net: Network) -> Values:
    """What must change for a new network: nodes carry over only if it has the very same ones."""
    old = values.get("network")
    changes: Values = {}
    if other_nodes := old is None or not old._labels.equals(net._labels):
        changes = {name: DEFAULTS[name] for name in PER_NODE if not isinstance(values[name], float)}
        changes |= {"seeds": default_seeds(net), "seeds_origin": BEST_CONNECTED, "step": None}
    columns = () if net._attributes is None else net._attributes.columns
    for name in PER_NODE:
        if isinstance(values[name], str):
            changes[name] = values[name] if values[name] in columns else DEFAULTS[name]
    for part, value in dials.parts_of(values["model"]).items():
        lost = (
            value not in columns
            if isinstance(value, str)
            else other_nodes and not isinstance(value, int | float | None)
        )
        if lost and part != dials.BASE_MODEL:
            changes["model"] = dials.with_part((values | changes)["model"], part, None)
    for needed, name in ("costs", "budget"), (BLOCK + "costs", BLOCK + "budget"), ("groups", "fairness"):
        if values[needed] is not None and (values | changes)[needed] is None:
            changes[name] = None
    if other_nodes:
        changes["target"] = None
    if values["goal"] != "number" and (values | changes)[values["goal"]] is None:
        changes["goal"] = "number"
    for name in (side + "k" for side in _SIDES):
        untouched = old is None or values[name] == default_k(old, name)
        changes[name] = default_k(net, name) if untouched else min(values[name], net.n_nodes)
    if net.directed and values["view"] == "circuit":
        changes["view"] = DEFAULTS["view"]
    return changes


def _for_next_source(values: Values) -> Values:
    """Forget the options that described the last source alone."""
    weight = values["weight"] if isinstance(values["weight"], bool) else True
    return {**FILE_OPTIONS, "nodes": None, "weight": weight}


def same(one: Any, other: Any) -> bool:
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if isinstance(one, dict):
        return one.keys() == other.keys() and not differences(one, other)
    if isinstance(one, pd.Series):
        return one.equals(other)
    return isinstance(one, str | int | float | list | tuple | Diffusion) and one == other


def differences(values: Mapping[str, Any], others: Mapping[str, Any]) -> list[str]:
    """The names in `values` that are missing or different in `others`."""
    return [name for name, value in values.items() if name not in others or not same(value, others[name])]


class Setting(traitlets.TraitType):
    """A trait whose value lies in its owner's store, so that `observe` and `link` work on it."""

    def __init__(self, prefix: str = "") -> None:
        super().__init__()
        self._prefix = prefix

    @property
    def key(self) -> str:
        """Its name in the store."""
        return f"{self._prefix}{self.name}"

    def get(self, obj: Any, cls: Any = None) -> Any:
        value = obj._store[self.key]
        # A copy, since a change made in place would reach neither the screen nor the checks.
        return copy.copy(value) if isinstance(value, list | dict | pd.Series) else value

    def set(self, obj: Any, value: Any) -> None:
        obj._store.update({self.key: value})


def setting_keys(kind: type[traitlets.HasTraits]) -> dict[str, str]:
    return {name: trait.key for name, trait in kind.class_traits().items() if isinstance(trait, Setting)}


def _announce(owner: Any, old: Values) -> None:
    """Tell the observers of `owner` which of its settings changed."""
    for name, key in owner._keys.items():
        if key in old:
            new = getattr(owner, name)
            owner.notify_change(traitlets.Bunch(name=name, old=old[key], new=new, owner=owner, type="change"))
