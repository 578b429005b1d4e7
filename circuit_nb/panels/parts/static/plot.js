const CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["toImage", "select2d", "lasso2d", "autoScale2d"],
};
const ON_PAPER = { text: "#212121", grid: "#e0e0e0", line: "#9e9e9e", page: "#ffffff", paper: "#ffffff" };
const DEFAULT_HEIGHT = 380;

function themeColours(el) {
  const style = getComputedStyle(el);
  const colour = (name, otherwise) => style.getPropertyValue(name).trim() || otherwise;
  return {
    text: colour("--jp-ui-font-color1", ON_PAPER.text),
    grid: "rgba(128, 128, 128, 0.22)",
    line: "rgba(128, 128, 128, 0.6)",
    page: colour("--jp-layout-color1", ON_PAPER.page),
    paper: "rgba(0, 0, 0, 0)",
  };
}

function isLight(colour) {
  const pen = element("canvas").getContext("2d", { willReadFrequently: true }); // it reads any CSS colour
  pen.fillStyle = colour;
  pen.fillRect(0, 0, 1, 1);
  const [red, green, blue] = pen.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 384;
}

let webglWorks;
function hasWebgl() {
  if (webglWorks === undefined) {
    const context = element("canvas").getContext("webgl");
    webglWorks = ["ANGLE_instanced_arrays", "OES_element_index_uint"].every((name) => context?.getExtension(name));
    context?.getExtension("WEBGL_lose_context")?.loseContext();
  }
  return webglWorks;
}

// The headline says what the caption does, and a saved file gets one that fits its size.
function dropCaption(layout) {
  const at = layout.annotations?.findIndex(({ name }) => name === "caption") ?? -1;
  if (at < 0) return;
  const [{ yshift }] = layout.annotations.splice(at, 1);
  layout.height -= layout.margin.b + yshift;
  layout.margin.b = -yshift;
}

function recolour({ marker, line, error_x, error_y }, swaps) {
  for (const part of [marker, line, error_x, error_y]) {
    if (typeof part?.color === "string") part.color = swaps[part.color] ?? part.color;
    for (const stop of part?.colorscale ?? []) stop[1] = swaps[stop[1]] ?? stop[1];
  }
}

function coloured(json, colours, swaps = {}) {
  const { data, layout } = JSON.parse(json);
  dropCaption(layout);
  for (const part of [...data, ...(layout.shapes ?? [])]) recolour(part, swaps);
  const base = ((layout.template ??= {}).layout ??= {});
  layout.font = { ...layout.font, color: colours.text };
  layout.paper_bgcolor = layout.plot_bgcolor = colours.paper;
  layout.modebar = { bgcolor: "rgba(0, 0, 0, 0)", color: colours.line, activecolor: colours.text };
  for (const axis of ["xaxis", "yaxis"]) {
    base[axis] = { ...base[axis], gridcolor: colours.grid, linecolor: colours.line, zerolinecolor: colours.line };
  }
  layout.hoverlabel = { ...layout.hoverlabel, bgcolor: colours.page, font: { color: colours.text } };
  layout.height ??= DEFAULT_HEIGHT;
  return { data, layout };
}

function render({ model, el }) {
  const canvas = element("div", { className: "cn-canvas cn-halo", role: "figure" });
  const saves = element("div", { className: "cn-saves" });
  const manager = model.widget_manager;
  const plotly = () => library(manager, () => manager.get_model(model.get("script_id")));
  let drawing = false;
  let wanted = false;
  let drawnWidth = 0;
  let drawnInk = "";

  // Only the newest figure is drawn, and only while it can be seen.
  async function draw() {
    wanted = true;
    el.removeAttribute("data-drawn");
    if (drawing) return;
    drawing = true;
    try {
      while (wanted && el.clientWidth && model.get("figure")) {
        const { plotlyFor } = await plotly();
        wanted = false;
        if (!model.get("figure")) break;
        const colours = themeColours(el);
        const swaps = isLight(colours.text) ? model.get("on_dark") : {};
        const { data, layout } = coloured(model.get("figure"), colours, swaps);
        if (data.some(({ type }) => type === "scattergl") && !hasWebgl()) {
          model.set("webgl", false); // the kernel answers with another picture
          model.save_changes();
          continue;
        }
        const first = !canvas.on;
        layout.width = drawnWidth = el.clientWidth || drawnWidth;
        drawnInk = layout.font.color;
        await plotlyFor(data).react(canvas, data, layout, CONFIG);
        if (first) canvas.on("plotly_click", ({ points }) => report(points[0]));
        el.toggleAttribute("data-drawn", !wanted);
        el.dispatchEvent(new Event("cn-drawn", { bubbles: true }));
      }
    } finally {
      drawing = false;
    }
  }

  function report(point) {
    model.send({ x: point.x, id: point.id ?? null });
  }

  async function download(format) {
    const saved = model.get("saved_as");
    const name = saved.name + (size.selectedIndex ? `-${size.value.toLowerCase()}` : "");
    const sized = forPaper(coloured(model.get("figure"), ON_PAPER), saved.caption, size.value, drawnWidth);
    save(`${name}.${format}`, await asFile(format, name, sized, await plotly()));
  }

  const choices = Object.keys(SIZES).map((words) => element("option", {}, words));
  const size = element("select", { ariaLabel: "Size of the saved figure" }, ...choices);
  saves.append(element("span", {}, "Save"), size);
  for (const format of ["svg", "png", "html"]) {
    const press = button(format.toUpperCase(), () => download(format));
    press.title = `Download this figure as ${format.toUpperCase()}, with its network and settings`;
    saves.append(press);
  }
  canvas.ariaLabel = `Figure: ${model.get("name")}`;
  el.classList.add("cn-plot", `cn-plot-${model.get("name")}`);
  el.append(canvas, saves);

  follow(model, "figure", () => {
    el.toggleAttribute("data-empty", !model.get("figure"));
    draw();
  });
  // Drawing changes the height, which may not happen inside the observer's own callback.
  const resizes = new ResizeObserver(() => {
    const behind = wanted || el.clientWidth !== drawnWidth || themeColours(el).text !== drawnInk;
    if (el.clientWidth && behind) requestAnimationFrame(draw);
  });
  resizes.observe(el);
  // A theme is announced before its styles have loaded, so the cue is the text colour's own transition.
  // None runs while JupyterLab hides itself for the change, but an animation starts when it is back.
  for (const cue of ["transitionend", "animationend"]) {
    el.addEventListener(cue, () => themeColours(el).text !== drawnInk && draw());
  }

  return () => {
    resizes.disconnect();
    if (canvas.on) plotly().then(({ plotlyFor }) => plotlyFor([]).purge(canvas));
  };
}
