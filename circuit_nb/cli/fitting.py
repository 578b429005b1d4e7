"""The fit that the command's flags ask for."""

import sys
from argparse import Namespace

from ..errors import InputError
from ..fitting import fit
from ..network import Network
from ..results.fit import Fit
from .fit_arguments import FIT_OPTIONS


def _given(arguments: Namespace) -> dict:
    return {name: value for name in FIT_OPTIONS if (value := getattr(arguments, name)) is not None}


def reported_fit(net: Network, arguments: Namespace) -> Fit:
    result = fit(net, **_given(arguments))
    print(repr(result), file=sys.stderr)
    return result


def fitted_if_asked(net: Network, arguments: Namespace) -> Network:
    if arguments.adopted is None:
        for name in _given(arguments):
            raise InputError(f"--{name.replace('_', '-')} applies to a fit. Add --adopted, or leave it out.")
        return net
    fitted = reported_fit(net, arguments).apply(net)
    print(*(note for note in fitted.report.notes if note not in net.report.notes), sep="\n", file=sys.stderr)
    return fitted
