const LIBRARY = Symbol.for("circuit_nb.plotly");

const LULL_MS = 60;

// Running plotly's script holds up the page for a second or more, which would make starting widgets
// late (see widget.js). So wait until none has arrived for a moment, and an empty module, queued behind
// theirs, has loaded.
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

// One copy of plotly serves the page. It is kept apart from any that other outputs use.
function library(manager, findScriptModel) {
  globalThis[LIBRARY] ??= (async () => {
    const packed = new Blob([(await findScriptModel()).get("script")]).stream();
    const source = await new Response(packed.pipeThrough(new DecompressionStream("gzip"))).text();
    await lull(manager);
    const module = { exports: {} };
    const theirs = window.Plotly;
    new Function("module", "exports", "define", source)(module, module.exports, undefined);
    window.Plotly = theirs;
    return { Plotly: module.exports, source };
  })().catch((error) => {
    delete globalThis[LIBRARY];
    throw error;
  });
  return globalThis[LIBRARY];
}
