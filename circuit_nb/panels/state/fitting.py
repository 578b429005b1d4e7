"""The last step of a recipe: fitting the probabilities to a column of the node table."""

from collections.abc import Mapping
from typing import Any
from weakref import WeakKeyDictionary

from ...fitting import fit
from ...network import Network
from ...network.fitted import with_fitted
from ...results.fit import Fit
from .script import Name, Script, unusual

FIT_OPTIONS = dict.fromkeys(("adopted", "until", "dilution", "period", "day_first"))
FITS: WeakKeyDictionary[Network, Fit] = WeakKeyDictionary()  # where each network's probabilities came from


def _options(recipe: Mapping[str, Any]) -> dict[str, Any]:
    return unusual(fit, **{name: recipe[name] for name in FIT_OPTIONS if name != "adopted"})


def fitted_if_asked(net: Network, recipe: Mapping[str, Any]) -> Network:
    if recipe["adopted"] is None:
        return net
    result = fit(net, recipe["adopted"], **_options(recipe))
    fitted = with_fitted(net, result.strength, result.dilution)  # the panel shows what `apply` would warn of
    FITS[fitted] = result
    return fitted


def add_fitting(script: Script, recipe: Mapping[str, Any]) -> Script:
    if recipe["adopted"] is not None:
        script.call("fit = cn.fit", Name("net"), adopted=recipe["adopted"], **_options(recipe))
        script.lines.append("net = fit.apply(net)")
    return script
