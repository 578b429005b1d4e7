const LIBRARY = Symbol.for("circuit_nb.plotly");

const LULL_MS = 30;
// The script's last step starts some fifty kinds of trace, maps and 3D among them: `register([a(),b(),…])`.
const ALL_TRACES = /\.register\(\[((?:[\w$]+\(\),){20,}[\w$]+\(\))\]\)/;

// anywidget gives a widget two seconds to start (see widget.js), and plotly can hold up a slow page for
// longer. So wait until no widget has arrived for a moment, and an empty module, queued behind theirs,
// has loaded.
async function lull(manager) {
  const widgets = () => Object.keys(manager._models ?? {}).length;
  for (let seen = -1; seen !== widgets(); ) {
    seen = widgets();
    await new Promise((resolve) => setTimeout(resolve, LULL_MS));
    const empty = URL.createObjectURL(new Blob([], { type: "text/javascript" }));
    await import(empty);
    URL.revokeObjectURL(empty);
  }
}

// Most of the script's time goes on traces that no panel draws, so each is left until a figure needs it.
// A script in which that step is not found runs whole.
function start(source) {
  const [module, waiting, started] = [{ exports: {} }, [], new Set(["scatter"])];
  const end = source.lastIndexOf(".register([");
  const defer = (_, calls) => `.register((waitingTraces.push(${calls.replaceAll("()", "")}), []))`;
  const lazy = source.slice(0, end) + source.slice(end).replace(ALL_TRACES, defer);
  const theirs = window.Plotly;
  new Function("module", "exports", "waitingTraces", "define", lazy)(module, module.exports, waiting);
  window.Plotly = theirs;

  return function plotlyFor(traces) {
    while (waiting.length && traces.some(({ type = "scatter" }) => !started.has(type))) {
      const kind = waiting.shift()();
      module.exports.register(kind);
      started.add(kind.name);
    }
    return module.exports;
  };
}

// One copy of plotly serves the page. It is kept apart from any that other outputs use.
function library(manager, findScriptModel) {
  globalThis[LIBRARY] ??= (async () => {
    const packed = new Blob([(await findScriptModel()).get("script")]).stream();
    const source = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).text();
    await lull(manager);
    return { plotlyFor: start(source), source };
  })().catch((error) => {
    delete globalThis[LIBRARY];
    throw error;
  });
  return globalThis[LIBRARY];
}
