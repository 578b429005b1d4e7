// JupyterLab takes plain keys for commands, such as D D to delete a cell, unless the focused element
// itself carries this attribute. Keys with a modifier, such as Ctrl+S, still reach it.
function render() {
  const guard = ({ target, ctrlKey, metaKey, altKey }) => {
    if (!target.closest?.(".cn-root")) return;
    target.toggleAttribute("data-lm-suppress-shortcuts", !(ctrlKey || metaKey || altKey));
  };
  window.addEventListener("keydown", guard, true);
  return () => window.removeEventListener("keydown", guard, true);
}

export default { render };
