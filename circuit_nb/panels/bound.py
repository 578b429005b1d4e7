"""The Bound panel."""

from collections.abc import Sequence
from typing import ClassVar

import ipywidgets as ipw

from .. import plots
from ..experiments import check_bound
from . import wording
from .panel import Panel
from .parts.basics import box
from .parts.controls import lam_controls
from .parts.display import Outcome
from .state.jobs import Job
from .state.script import Name
from .state.settings import Setting
from .state.sources import loading_script


class Bound(Panel):
    """Degree, importance and its upper bound for the `top` nodes, and the work that the bound spares.

    The settings are the arguments of `cn.check_bound`, and `result` is its result.
    """

    top = Setting()
    lam = Setting()
    k = Setting()

    _name = "bound"
    _about = (
        "A node's importance is its total influence, and takes one solve. "
        "A single solve bounds them all, which lets the paper's algorithm skip nodes."
    )
    _figures = ("bound",)
    _tables: ClassVar = {"nodes": "Top nodes"}
    _live = True

    def _inputs(self) -> Sequence[str]:
        return ["network", "top", "lam", "k"]

    def _controls(self) -> Sequence[ipw.Widget]:
        form = self._form
        return [
            box("cn-pair", form.whole("top", "Top nodes"), form.whole("k", "Seeds K")),
            lam_controls(form),
        ]

    def _compute(self, job: Job) -> Outcome:
        net, top, lam, k = (job.settings[name] for name in self._inputs())
        result = check_bound(net, top=top, lam=lam, k=k)
        script = loading_script(job.recipe)
        script.call("result = cn.check_bound", Name("net"), top=top, lam=lam, k=k)
        script.lines.append("cn.plots.bound(result)")
        headline = [
            f"The bound lets Circuit as printed skip {result.spared:.1%} of the nodes",
            f"{net.name}, {wording.count(k, 'seed')}, {wording.damping(lam)}. For the "
            f"{len(result.nodes):,} best connected nodes, importance is {result.tightness:.1%} of the bound.",
            "The method called Circuit is another algorithm, so its “nodes evaluated” in Compare differs.",
        ]
        return Outcome(
            result, headline, {"bound": plots.bound(result)}, {"nodes": result.to_frame()}, str(script)
        )
