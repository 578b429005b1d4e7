// Running a cell leaves its output where it was, which on a laptop puts the picture below the fold.
// A panel that the user has scrolled away from stays put, and so does a cell that is being typed in.
function bringIntoView(root, figure) {
  const view = root.closest(".jp-WindowedPanel-outer");
  if (!view || document.activeElement?.isContentEditable) return;
  const [frame, top] = [view.getBoundingClientRect(), root.getBoundingClientRect().top];
  const hidden = figure.getBoundingClientRect().bottom - frame.bottom;
  if (top > frame.top && top < frame.bottom && hidden > 0) view.scrollBy(0, Math.min(hidden, top - frame.top));
}

function render({ model, el }) {
  model.send("shown");
  const remedy = "voila" in document.body.dataset ? "Reload the page" : "Run this cell again";
  el.classList.add("cn-stopped");
  el.append(element("p", { role: "alert" }, `The kernel has stopped or restarted. ${remedy} to go on.`));

  const firstPicture = ({ target }) => {
    const root = el.closest(".cn-root");
    if (model.get("seen") || !root?.contains(target)) return;
    model.set("seen", true);
    model.save_changes();
    bringIntoView(root, target);
  };
  // JupyterLab takes plain keys for commands, such as D D to delete a cell, unless the focused element
  // itself carries this attribute. Keys with a modifier, such as Ctrl+S, still reach it.
  const guard = ({ target, ctrlKey, metaKey, altKey }) => {
    if (!target.closest?.(".cn-root")) return;
    target.toggleAttribute("data-lm-suppress-shortcuts", !(ctrlKey || metaKey || altKey));
  };
  // ipywidgets gives a slider's handle no name for a screen reader to say.
  const nameSlider = ({ target }) => {
    if (!target.matches?.(".cn-root [role=slider]")) return;
    target.ariaLabel = target.closest(".cn-field").querySelector("label").textContent;
  };
  const listening = new AbortController();
  window.addEventListener("keydown", guard, { capture: true, signal: listening.signal });
  window.addEventListener("focusin", nameSlider, { signal: listening.signal });
  window.addEventListener("cn-drawn", firstPicture, { signal: listening.signal });
  offerHelp(model.get("sentences"), () => el.closest(".cn-root"), listening.signal);
  return () => listening.abort();
}
