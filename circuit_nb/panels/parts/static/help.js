// Shows a control's sentence beside it while the mouse rests on it, or when the keyboard arrives at it.
function offerHelp(sentences, findRoot, signal) {
  const HOVER_MS = 350;
  const tip = element("div", { id: `cn-tip-${newToken()}`, className: "cn-tip", role: "tooltip" });
  let current = null;
  let timer;

  function controlAt(target) {
    const control = target.closest?.("[class*='cn-help-']");
    return control && findRoot()?.contains(control) ? control : null;
  }

  function place() {
    const box = current.getBoundingClientRect();
    const beside = box.right + 16 + tip.offsetWidth < innerWidth;
    const left = beside ? box.right + 12 : Math.min(box.left, innerWidth - tip.offsetWidth - 4);
    const top = Math.min(beside ? box.top : box.bottom + 4, innerHeight - tip.offsetHeight - 4);
    Object.assign(tip.style, { left: `${left}px`, top: `${top}px` });
  }

  function show(control) {
    hide();
    if (!control.checkVisibility()) return;
    current = control;
    tip.textContent = sentences[[...control.classList].findLast((name) => name in sentences)];
    document.body.append(tip); // outside the panel, whose output area would clip it
    place();
  }

  function hide() {
    clearTimeout(timer);
    tip.remove();
    current = null;
  }

  let hovered = null;
  const listen = (type, action) => window.addEventListener(type, action, { capture: true, signal });
  listen("pointermove", ({ target, buttons }) => {
    const control = controlAt(target);
    if (control === hovered) return;
    hovered = control;
    hide();
    if (control && !buttons) timer = setTimeout(() => show(control), HOVER_MS);
  });
  listen("focusin", ({ target }) => {
    const control = controlAt(target);
    if (!control || !target.matches(":focus-visible")) return;
    show(control);
    target.setAttribute("aria-description", tip.textContent);
  });
  listen("scroll", () => current && place());
  // Once the control is in use, its sentence would only cover the result.
  for (const type of ["focusout", "pointerdown", "keydown"]) listen(type, hide);
  signal.addEventListener("abort", hide);
}
