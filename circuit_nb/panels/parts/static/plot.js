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

function coloured(json, colours) {
  const { data, layout } = JSON.parse(json);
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

function standalonePage(name, figure, source) {
  const inert = (value) => JSON.stringify(value).replaceAll("<", "\\u003c");
  const plot = inert({ ...figure, config: { ...CONFIG, responsive: true } });
  return `<!doctype html><meta charset="utf-8"><title>${name}</title><link rel="icon" href="data:,">
<div id="figure"></div><script>${source}</script><script>Plotly.newPlot("figure", ${plot});</script>`;
}

function render({ model, el }) {
  const canvas = element("div", { className: "cn-canvas", role: "figure" });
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
        const { data, layout } = coloured(model.get("figure"), themeColours(el));
        // Text that has colours of its own is written on its markers, where a halo would blot them.
        canvas.classList.toggle("cn-halo", !data.some((trace) => trace.textfont?.color));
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
    const { plotlyFor, source } = await plotly();
    const name = model.get("name");
    const figure = coloured(model.get("figure"), ON_PAPER);
    if (format === "html") {
      save(`${name}.html`, new Blob([standalonePage(name, figure, source)], { type: "text/html" }));
      return;
    }
    const size = { width: Math.max(drawnWidth, 800), height: figure.layout.height };
    const scale = format === "png" ? 2 : 1;
    const image = await plotlyFor(figure.data).toImage(figure, { format, ...size, scale });
    save(`${name}.${format}`, await (await fetch(image)).blob());
  }

  for (const format of ["svg", "png", "html"]) {
    const press = button(format.toUpperCase(), () => download(format));
    press.title = `Download ${model.get("name")}.${format}`;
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
