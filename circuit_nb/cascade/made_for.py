"""Warning when a selection is about to be judged by another question than it was made for."""

import functools
import inspect
from collections.abc import Callable, Mapping
from typing import Any, ParamSpec, TypeVar

from ..errors import warn
from ..question import refuse_unknown
from ..results import Selection

P = ParamSpec("P")
T = TypeVar("T")


def minding_selections(argument: str) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Warn if a selection in `argument` was made for a `model` or `values` that the call leaves out.

    Only a wrapper can tell `values=None` from no `values` while the signature keeps its defaults.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        parameters = inspect.signature(function).parameters
        position = list(parameters).index(argument)
        defaults = {name: parameters[name].default for name in ("model", "values") if name in parameters}

        @functools.wraps(function)
        def wrapper(*args: P.args, **kwargs: P.kwargs) -> T:
            refuse_unknown(wrapper, kwargs)
            unnamed = {name: default for name, default in defaults.items() if name not in kwargs}
            for pick in _selections(args[position] if position < len(args) else kwargs.get(argument)):
                _warn_of(pick, function.__name__, unnamed)
            return function(*args, **kwargs)

        return wrapper

    return decorate


def _selections(given: Any) -> list[Selection]:
    items = (
        given.values()
        if isinstance(given, Mapping)
        else given
        if isinstance(given, list | tuple)
        else [given]
    )
    return [item for item in items if isinstance(item, Selection)]


def _warn_of(pick: Selection, caller: str, unnamed: dict[str, Any]) -> None:
    model, values = pick.parameters["model"], pick.parameters["values"]
    if (default := unnamed.get("model", model)) != model:
        same = repr(model) if isinstance(model, str) else "selection.parameters['model']"
        warn(
            f"The selection was made for model={model!r}, but {caller} uses {default!r} by default. "
            f"Pass model={same} to match it, or model={default!r} if that is what you mean."
        )
    if "values" in unnamed and values is not None and (values != 1).any():
        warn(
            f"The selection was made for values, but {caller} counts every node as 1 by default. Pass "
            "values=selection.parameters['values'] to match it, or values=None if that is what you mean."
        )
