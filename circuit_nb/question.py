"""What can be asked for: the diffusion, the objective and the limits, each option described once.

Functions, the command line and the panels all draw on this table, so it imports nothing heavy. To add
an option, give it a row here and a keyword in `methods.planning.make_request`.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Literal, NamedTuple, TypeVar

from .errors import OptionError, did_you_mean

F = TypeVar("F", bound=Callable[..., Any])

MODELS = {"ic": "independent cascade", "lt": "linear threshold"}

# What a value is. "numbers" and "groups" give something for each node, or name an attribute that does.
Kind = Literal["whole", "number", "whole or numbers", "number or numbers", "numbers", "groups", "nodes"]


class Option(NamedTuple):
    name: str
    kind: Kind
    label: str
    meaning: str
    default: Any = None


DIALS = (
    Option("steps", "whole", "Deadline", "Only those reached within this many steps count."),
    Option("recovery", "number", "Recovery", "The chance that a node stops trying after each step.", 1.0),
    Option(
        "threshold", "whole or numbers", "Threshold", "How many neighbours it takes to win a node over.", 1
    ),
    Option("attendance", "number or numbers", "Attendance", "The chance that a seed turns up.", 1.0),
)
VALUES = Option("values", "numbers", "Values", "What reaching each node is worth.")
FAIRNESS = (
    Option("groups", "groups", "Groups", "The group that each node is in."),
    Option(
        "fairness", "number", "Fairness", "From 0, for the most reached, to 1, for the worst-off group alone."
    ),
)
TARGET = Option("target", "number", "Target", "The spread to reach, with the fewest or cheapest seeds.")
LIMITS = (
    Option("costs", "numbers", "Costs", "What each node costs as a seed."),
    Option("budget", "number", "Budget", "The most that the seeds may cost together."),
    Option("include", "nodes", "Include", "Seeds that are signed up already."),
    Option("exclude", "nodes", "Exclude", "Nodes that may not be seeds."),
)

COMPARING = (VALUES, *LIMITS, *FAIRNESS)  # a target would leave every method with the same spread
SELECTING = (*COMPARING, TARGET)
BLOCKING = (
    VALUES._replace(meaning="The harm of each node's being reached."),
    LIMITS[0]._replace(meaning="What it costs to block each node."),
    LIMITS[1]._replace(meaning="The most that the blocks may cost together."),
    LIMITS[3]._replace(meaning="Nodes that cannot be blocked."),
)


def names(options: Iterable[Option]) -> tuple[str, ...]:
    return tuple(option.name for option in options)


def asking(options: Iterable[Option], *, and_others: bool = False) -> Callable[[F], F]:
    """Show the options in the signature of a function that takes them through its `**` parameter."""

    def decorate(function: F) -> F:
        signature = inspect.signature(function)
        *named, others = signature.parameters.values()
        named += [inspect.Parameter(each.name, others.KEYWORD_ONLY, default=each.default) for each in options]
        function.__signature__ = signature.replace(parameters=named + [others] * and_others)  # type: ignore[attr-defined]
        return function

    return decorate


def hint_for(name: str, known: Iterable[str]) -> str:
    """A sentence, with a leading space, on an option that a function lacks."""
    if name in names(DIALS):
        return f" It is a dial of the diffusion: pass model=cn.Diffusion({name}=...)."
    if name in names(SELECTING):  # spelt rightly, so the nearest name would mean something else
        return " It is an option of cn.select."
    return did_you_mean(name, known)


def refuse_unknown(function: Callable[..., Any], given: Mapping[str, Any]) -> None:
    known = inspect.signature(function).parameters
    for name in given:
        if name not in known:
            raise OptionError(f"{function.__name__} has no option {name!r}.{hint_for(name, known)}")
