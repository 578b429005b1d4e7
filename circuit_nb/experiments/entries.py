"""One contender on one network: choose, time, score, and report what went wrong."""

import contextvars
import inspect
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from .. import checks
from ..cascade.joint import JointWorlds
from ..cascade.simulation import estimate_spread
from ..diffusion.draws import Stream, stream_key
from ..errors import CircuitError, InputError, warn
from ..methods import METHODS
from ..methods.contract import Method, Request
from ..methods.planning import parameters_of
from ..methods.pmia import PAPER_THETAS
from ..methods.selection import run_method, warm_up
from ..model import DEFAULT_LAM
from ..network.groups import Groups
from ..network.lookup import labels_of, seed_indices
from ..results import Entry, Selection
from ..results.codec import same
from ..results.entry import FAILED, LEFT_OUT, REFUSED, TIMED_OUT
from ..runtime.executors import Call, check_executor, run_calls
from ..runtime.progress import TimeLimitError, checkpoint, publish, time_limit
from ..runtime.threads import run_jobs
from .contenders import Contender, tunes_theta
from .pairing import Scored

T = TypeVar("T")

SECONDS_FOR_A_DEFAULT = 60
_QUICK_SECONDS = 0.1  # below this, one hiccup of the machine can double a time
_TIMINGS = 5


@dataclass(frozen=True)
class Rules:
    runs: int
    time_limit: float | None
    stream: Stream  # the worlds that score the seeds

    @classmethod
    def checked(cls, runs: object, time_limit: object, stream: Stream) -> "Rules":
        return cls(
            checks.whole_number("runs", runs),
            checks.optional(checks.positive_number)("time_limit", time_limit),
            stream,
        )


class _Excused(Exception):
    def __init__(self, status: str, note: str) -> None:
        self.status, self.note = status, note


def run_entry(request: Request, network: str, contender: Contender, rules: Rules) -> Scored:
    """Never raises for the contender's faults: the entry's status and note tell of them."""
    entry = _blank(network, contender)
    if contender.lam is not None:
        request = replace(request, lam=contender.lam)
    try:
        choose = _built_in if isinstance(contender.source, str) else _own
        entry = choose(request, contender, rules, entry)
        seeds = seed_indices(request.net, entry.seeds)
    except _Excused as excuse:
        return Scored(replace(entry, status=excuse.status, note=excuse.note))
    except TimeLimitError:
        note = f"It passed the time limit of {rules.time_limit:g} s."
        return Scored(replace(entry, status=TIMED_OUT, note=note))
    except Exception as error:
        return _failed(entry, error)
    curve, stderr, _, batches = estimate_spread(
        request.net, seeds, rules.runs, request.diffusion, request.seed, request.values, stream=rules.stream
    )
    if request.groups and len(seeds):
        entry = replace(
            entry, note=f"{entry.note} {_worst_off(request, request.groups, seeds, rules)}".strip()
        )
    return Scored(replace(entry, curve=curve, curve_stderr=stderr), batches if len(seeds) else None)


def _worst_off(request: Request, groups: Groups, seeds: np.ndarray, rules: Rules) -> str:
    """The table ranks by spread, which fair seeds give up on purpose."""
    sampler, worth = request.diffusion._kept_sampler(request.net), request.worth()
    worlds = JointWorlds(sampler, stream_key(request.seed, rules.stream), worth, groups)
    sizes = groups.sizes(worth)
    shares = worlds.spreads([seeds], rules.runs).mean[0] / np.where(sizes > 0, sizes, np.nan)
    return (
        f"It reaches {np.nanmin(shares):.1%} of its worst-off group, {groups.names[np.nanargmin(shares)]!r}."
    )


def _failed(entry: Entry, error: Exception) -> Scored:
    note = str(error) if isinstance(error, CircuitError) else f"{type(error).__name__}: {error}"
    return Scored(replace(entry, status=FAILED, note=note))


def _built_in(request: Request, contender: Contender, rules: Rules, entry: Entry) -> Entry:
    method, note = METHODS[contender.source], ""
    if isinstance(request.lam, np.ndarray) and not method.uses_lam:
        request, note = (
            replace(request, lam=DEFAULT_LAM),
            "It has no λ, so lam for each node does not apply to it.",
        )
    try:
        method.require_able(request)
    except InputError as refusal:
        raise _Excused(LEFT_OUT if contender.optional else REFUSED, str(refusal)) from None
    if overlooked := method.overlooks(request.diffusion):
        note = f"{note} It chooses without regard to {' and '.join(overlooked)}.".strip()
    tuning = tunes_theta(contender.source, contender.options)
    trials = (
        [contender.options | {"theta": theta} for theta in PAPER_THETAS] if tuning else [contender.options]
    )
    if contender.optional:
        _require_quick(method, request, trials)
    warm_up(method, request, trials[0])
    started = time.monotonic()
    with time_limit(rules.time_limit):
        picks = [run_method(method, request, options) for options in trials]
    left = None if rules.time_limit is None else rules.time_limit - (time.monotonic() - started)
    pick = max(picks, key=lambda pick: _tuning_spread(request, pick, rules)) if tuning else picks[0]
    if tuning:
        best = f"θ = 1/{1 / pick.options['theta']:.0f} was the best of {len(trials)}"
        note = f"{best}; the time is that run's. {note}".strip()
    return _timed(_with_selection(replace(entry, note=note), pick), _timings(method, request, pick, left))


def _timings(method: Method, request: Request, pick: Selection, seconds_left: float | None) -> list[float]:
    """A quick run is repeated. Running out of time ends the repeats, and costs the method nothing."""
    timings = [pick.seconds]
    with suppress(TimeLimitError), time_limit(seconds_left):
        while len(timings) < _TIMINGS and min(timings) < _QUICK_SECONDS:
            checkpoint()
            timings.append(run_method(method, request, pick.options).seconds)
    return timings


def _timed(entry: Entry, timings: list[float]) -> Entry:
    return replace(entry, seconds=float(np.median(timings)), timings=np.array(timings))


def _require_quick(method: Method, request: Request, trials: list[dict[str, Any]]) -> None:
    if (
        method.forecast
        and sum(method.forecast(request, **options) for options in trials) > SECONDS_FOR_A_DEFAULT
    ):
        raise _Excused(LEFT_OUT, "It would take over a minute here. Ask for it by name to run it.")


def _tuning_spread(request: Request, pick: Selection, rules: Rules) -> float:
    seeds = seed_indices(request.net, pick)
    return estimate_spread(
        request.net, seeds, rules.runs, request.diffusion, request.seed, None, stream=Stream.TUNING
    ).curve[-1]


def _with_selection(entry: Entry, pick: Selection) -> Entry:
    options = entry.options | pick.options
    entry = replace(entry, options=options, seeds=pick.seeds, gains=pick.gains, evaluated=pick.evaluated)
    return _timed(entry, [pick.seconds])


def _answers(pick: Selection, request: Request) -> bool:
    """Whether the selection was made for this very question, so that it can stand for its method."""
    return pick.network.fingerprint == request.net._fingerprint and all(
        same(pick.parameters.get(name, value), value)
        for name, value in parameters_of(request).items()
        if name not in ("lam", "rng")
    )


def _own(request: Request, contender: Contender, rules: Rules, entry: Entry) -> Entry:
    chosen, notes = contender.source, []
    if callable(chosen):
        parameters = parameters_of(request)
        wanted = {name: parameters[name] for name in request.planning_options()}
        given = {name: value for name, value in wanted.items() if _accepts(chosen, name)}
        if len(given) < len(wanted):
            refused = " and ".join(name for name in wanted if name not in given)
            raise _Excused(REFUSED, f"It cannot honour {refused}: the function has no such argument.")
        started = time.perf_counter()
        chosen = _call(chosen, request, given, rules.time_limit)
        entry = _timed(entry, [time.perf_counter() - started])
    if isinstance(chosen, Selection):
        entry = _with_selection(entry, chosen)
        entry = replace(entry, algorithm=chosen.method if _answers(chosen, request) else "")
    seeds = seed_indices(request.net, chosen)
    if len(seeds) > request.plan.k:
        notes.append(f"Only the first {request.plan.k:,} of its {len(seeds):,} seeds are scored.")
        seeds = seeds[: request.plan.k]
    elif len(seeds) < request.plan.k and request.plan.costs is None:
        notes.append(f"It has only {len(seeds):,} of {request.plan.k:,} seeds.")
    _require_allowed(request, seeds)
    return replace(
        entry, seeds=labels_of(request.net, seeds), gains=entry.gains[: len(seeds)], note=" ".join(notes)
    )


def _accepts(function: Callable[..., Any], name: str) -> bool:
    parameters = inspect.signature(function).parameters
    return name in parameters or any(each.kind is each.VAR_KEYWORD for each in parameters.values())


def _call(function: Callable[..., Any], request: Request, given: dict[str, Any], limit: float | None) -> Any:
    if limit is None:
        return function(request.net, request.plan.k, **given)
    # Python cannot end a thread: a function that overruns is left to finish, and its answer is dropped.
    with time_limit(limit):
        context = contextvars.copy_context()
        return run_jobs([lambda _: context.run(function, request.net, request.plan.k, **given)])[0]


def _require_allowed(request: Request, seeds: np.ndarray) -> None:
    plan = request.plan
    if not len(seeds):
        raise InputError("It gave no seeds.")
    if not np.isin(plan.include, seeds).all():
        raise _Excused(REFUSED, "Its seeds lack a node of include.")
    if not np.isin(seeds, np.concatenate([plan.include, plan.candidates])).all():
        raise _Excused(REFUSED, "Its seeds hold a node of exclude.")
    if plan.costs is not None and (cost := sum(plan.costs[seeds].tolist())) > plan.budget:
        raise _Excused(REFUSED, f"Its seeds cost {cost:g}, which is more than the budget of {plan.budget:g}.")


def run_entries(
    label: str,
    trials: list[tuple[Request, str, Contender]],
    rules: Rules,
    executor: Any,
    assemble: Callable[[list[Scored]], T],
) -> T:
    """Run each (request, network's name, contender), publishing the result so far after each."""
    several = len({name for _, name, _ in trials}) > 1
    calls = [
        Call(run_entry, request, (name, contender, rules), _caption(contender) + f" on {name}" * several)
        for request, name, contender in trials
    ]
    scored = run_calls(
        label,
        calls,
        check_executor(executor),
        on_result=lambda so_far: publish(assemble([so_far[number] for number in sorted(so_far)])),
        on_error=lambda number, error: _failed(_blank(*trials[number][1:]), error),
    )
    for entry, _ in scored:
        if entry.status in (FAILED, TIMED_OUT, REFUSED):
            warn(f"{entry.method} on {entry.network}: {entry.status}. {entry.note}")
    return assemble(scored)


def _caption(contender: Contender) -> str:
    return contender.label if contender.lam is None else f"λ = {contender.lam:g}"


def _blank(network: str, contender: Contender) -> Entry:
    own_lam = {} if contender.lam is None else {"lam": contender.lam}
    algorithm = contender.source if isinstance(contender.source, str) else ""
    return Entry(
        network=network, method=contender.label, algorithm=algorithm, options=contender.options | own_lam
    )
