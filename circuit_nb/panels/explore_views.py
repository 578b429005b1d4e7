"""The four things that Explore can show."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from .. import plots
from ..cascade import sample_cascade, simulate
from ..errors import InputError
from ..model import CircuitModel
from ..network.lookup import seed_indices
from ..plots import caption
from ..plots.network_drawing import Extent, bare_spec, influence_spec, shares_of
from . import wording
from .parts.display import Outcome
from .state.jobs import Job
from .state.script import Name, Script, unusual
from .state.sources import loading_script

NET, SEEDS = Name("net"), Name("seeds")


def _whole(job: Job) -> dict[str, Any]:
    """The keyword that asks for the map, if that is what will be drawn."""
    wanted = job.settings.get("whole", False) and job.settings["webgl"]
    return {"whole": True} if Extent(whole=wanted).is_map(job.settings["network"]) else {}


def _caption(job: Job, *parts: str) -> str:
    net = job.settings["network"]
    return ", ".join([caption.network_name(net.name, net._probabilities), *parts])


def bare_network(job: Job, headline: str) -> Outcome:
    script = loading_script(job.recipe)
    script.call("cn.plots.network", NET, **_whole(job))
    figure = bare_spec(job.settings["network"], Extent(**_whole(job)))
    return Outcome(None, [headline], {"network": figure}, code=str(script))


def _influence(job: Job, script: Script) -> Outcome:
    net, seeds, lam, combine = (job.settings[name] for name in ("network", "seeds", "lam", "combine"))
    model = CircuitModel(net, lam=lam)
    influence = model.joint_influence(seeds, combine=combine)
    options = unusual(model.joint_influence, combine=combine)
    script.call("model = cn.CircuitModel", NET, lam=lam)
    script.call("result = model.joint_influence", SEEDS, **options)
    script.call("cn.plots.network", NET, SEEDS, lam=lam, **options, **_whole(job))
    headline = [
        f"Model spread {influence.sum():,.2f} of {wording.count(net.n_nodes, 'node')}",
        f"{wording.count(len(seeds), 'seed')}, {wording.damping(lam)}. "
        "This is the circuit's own estimate, not a simulated spread.",
    ]
    table, extent = influence.to_frame(), Extent(**_whole(job))

    def picture(shares: pd.DataFrame | None) -> dict[str, Any]:
        return {
            "network": influence_spec(net, seed_indices(net, seeds), influence, shares, extent, lam, combine)
        }

    figures = picture(None) if extent.is_map(net) else None
    if figures and len(seeds) > 1:  # only the table needs the seeds' shares, which cost a solve each
        job.publish(Outcome(influence, headline, figures, {"nodes": _ranked(table)}, str(script)))
    shares = shares_of(model, net, seeds)
    if shares is not None:
        table = pd.concat([table, shares.set_axis([f"from {seed}" for seed in seeds], axis=1)], axis=1)
    return Outcome(influence, headline, figures or picture(shares), {"nodes": _ranked(table)}, str(script))


def _simulation(job: Job, script: Script) -> Outcome:
    net, seeds = job.settings["network"], job.settings["seeds"]
    options = unusual(simulate, **{name: job.settings[name] for name in VIEWS["simulation"].inputs})
    estimate = simulate(net, seeds, **options)
    script.call("result = cn.simulate", NET, SEEDS, **options)
    script.lines.append('cn.plots.spread(result, by="step").show()')
    script.call("cn.plots.network", NET, SEEDS, activation=Name("result.activation"), **_whole(job))
    headline = [
        f"Simulated spread: {wording.spread(estimate.mean, estimate.stderr, job.settings)}",
        f"{wording.count(len(seeds), 'seed')}, {wording.simulation(job.settings)}; ± is the standard error.",
    ]
    figure = plots.network(net, seeds, activation=estimate.activation, **_whole(job))
    table = _ranked(estimate.activation.to_frame("activation"))
    said = _caption(job, caption.seed_names(seeds), caption.sampling(job.settings))
    outcome = Outcome(estimate, headline, {"network": figure}, {"nodes": table}, str(script), caption=said)
    job.publish(outcome)  # the steps take a second run of the cascades
    return replace(outcome, figures={"network": figure, "steps": plots.spread(estimate, by="step")})


def _circuit(job: Job, script: Script) -> Outcome:
    net, (*grounded, source), lam = (job.settings[name] for name in ("network", "seeds", "lam"))
    if net.directed:
        raise InputError(
            "A wire has no direction, so only an undirected network has a circuit. "
            "Set Direction to Undirected in the Data panel, or show the model's influence."
        )
    circuit = CircuitModel(net, lam=lam).circuit(source, given=grounded)
    script.call("model = cn.CircuitModel", NET, lam=lam)
    script.lines += ["result = model.circuit(seeds[-1], given=seeds[:-1])", "cn.plots.circuit(result)"]
    others = ", and the others (squares) at 0 V" if grounded else ""
    headline = [
        f"The last seed, {wording.node(source)}, is held at 1 V{others}",
        f"Each potential is that seed's influence, at {wording.damping(lam)}. Arrows are currents.",
    ]
    ties = circuit.ties.sort_values("current", key=abs, ascending=False, kind="stable", ignore_index=True)
    tables = {"nodes": _ranked(circuit.nodes), "ties": ties}
    figure = plots.circuit(circuit)
    said = _caption(job, f"{wording.damping(lam)}. {caption.caption_of(figure)}")
    return Outcome(circuit, headline, {"network": figure}, tables, str(script), caption=said)


def last_step(cascade: pd.DataFrame) -> int:
    """A cascade is empty if none of its seeds turns up."""
    return int(cascade["step"].to_numpy(int).max(initial=0))


def _cascade(job: Job, script: Script) -> Outcome:
    settings = job.settings
    net, seeds = settings["network"], settings["seeds"]
    options = unusual(sample_cascade, model=settings["model"], rng=settings["rng"] + settings["cascade"])
    cascade = sample_cascade(net, seeds, **options)
    last = last_step(cascade)
    step = last if settings["step"] is None else min(settings["step"], last)
    script.call("result = cn.sample_cascade", NET, SEEDS, **options)
    script.call("cn.plots.network", NET, SEEDS, cascade=Name("result"), step=step)
    so_far = cascade[cascade["step"] <= step]
    headline = [
        f"Step {step} of {last}: {wording.count(len(so_far), 'node')} active",
        f"One random run: {wording.diffusion(settings)}. Runs differ widely.",
    ]
    figure = plots.network(net, seeds, cascade=cascade, step=step)
    run = f"one run at step {step}, random seed {settings['rng'] + settings['cascade']}"
    said = _caption(job, caption.seed_names(seeds), wording.diffusion(settings), run)
    return Outcome(cascade, headline, {"network": figure}, {"nodes": so_far}, str(script), caption=said)


def _ranked(table: pd.DataFrame) -> pd.DataFrame:
    """`table` from the highest of its first column down, with the nodes as a column."""
    return table.iloc[(-table.iloc[:, 0].to_numpy()).argsort(kind="stable")].reset_index(names="node")


class View(NamedTuple):
    title: str
    inputs: tuple[str, ...]
    compute: Callable[[Job, Script], Outcome]
    has_map: bool = False


VIEWS = {
    "influence": View("The model's influence", ("lam", "combine"), _influence, has_map=True),
    "simulation": View("Simulated activation", ("model", "runs", "rng", "values"), _simulation, has_map=True),
    "circuit": View("Potentials and currents", ("lam",), _circuit),
    "cascade": View("One cascade", ("model", "rng", "cascade", "step"), _cascade),
}
