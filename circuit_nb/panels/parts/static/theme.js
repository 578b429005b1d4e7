function render({ model }) {
  model.send("shown");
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
  return () => listening.abort();
}
