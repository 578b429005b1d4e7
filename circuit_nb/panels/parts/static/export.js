// A figure as a file: on white, with its caption, in one of three sizes.
const CAPTION = { font: 11, line: 15, letter: 6.1 };
const COLUMN_INCHES = 3.5;

// Each takes the figure's own height and its width on screen, and gives the size to lay it out in.
// `zoom` takes that to the file's size, and a PNG has `dots` for each pixel of the layout.
const SIZES = {
  "As shown": (height, width) => ({ width: Math.max(width, 800), height, zoom: 1, dots: 2 }),
  Column: (height) => ({ width: 480, height, zoom: (COLUMN_INCHES * 96) / 480, dots: 3 }),
  Slide: (own) => {
    const height = 9 * Math.ceil(Math.max(own, 486) / 9);
    return { width: (height * 16) / 9, height, zoom: 720 / height, dots: 1080 / height };
  },
};

function wrapped(text, width) {
  const lines = [];
  for (const word of text.split(" ")) {
    const fits = lines.length && (lines.at(-1) + word).length * CAPTION.letter < width - 24;
    lines.push(fits ? `${lines.pop()} ${word}` : word);
  }
  return lines;
}

function forPaper({ data, layout }, caption, sizeName, shownWidth) {
  const lines = wrapped(caption, SIZES[sizeName](layout.height, shownWidth).width);
  const room = CAPTION.line * lines.length + 14;
  const size = SIZES[sizeName](layout.height + room, shownWidth);
  // A caption is wider than the axes, so it is the title, which alone is placed by the figure's edges.
  const place = { x: 8 / size.width, xanchor: "left", y: (room - 9) / size.height, yanchor: "top" };
  layout.title = { text: lines.join("<br>"), font: { size: CAPTION.font }, ...place };
  layout.margin.b += room;
  Object.assign(layout, { width: size.width, height: size.height });
  // WebGL's dots would be a bitmap within the SVG, and nothing at all for a reader without it.
  for (const trace of data) trace.type = trace.type?.replace("scattergl", "scatter");
  return { figure: { data, layout }, size };
}

// Printed, the page is as large as the figure, which is how one gets a PDF.
function standalonePage(name, figure, { width, height, zoom }, source) {
  const plot = JSON.stringify({ ...figure, config: CONFIG }).replaceAll("<", "\\u003c");
  return `<!doctype html><meta charset="utf-8"><title>${name}</title><link rel="icon" href="data:,">
<style>@page { size: ${width * zoom}px ${Math.ceil(height * zoom)}px; margin: 0 }
@media print { body { margin: 0; zoom: ${zoom} } .modebar { display: none } }</style>
<div id="figure"></div><script>${source}</script><script>Plotly.newPlot("figure", ${plot});</script>`;
}

async function asFile(format, name, { figure, size }, { plotlyFor, source }) {
  if (format === "html") return new Blob([standalonePage(name, figure, size, source)], { type: "text/html" });
  const { width, height } = size;
  const scale = format === "png" ? size.dots + 1e-6 : size.zoom; // a canvas rounds its size down
  const image = await plotlyFor(figure.data).toImage(figure, { format, width, height, scale });
  return (await fetch(image)).blob();
}
