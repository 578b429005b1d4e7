const [FIRST_CHIPS, LAST_CHIPS] = [6, 2];

// The list is our own: a datalist would hide every suggestion that lacks the very letters typed.
function render({ model, el }) {
  const token = newToken();
  const ask = (action, text = "") => model.send({ action, text, token });
  const list = element("div", { id: `cn-names-${token}`, className: "cn-suggestions", role: "listbox" });
  const field = element("input", { type: "text", id: `cn-search-${token}`, role: "combobox" });
  const chips = element("div", { className: "cn-chips" });
  let wanted = false; // whether the user is searching
  let marked = -1;
  Object.assign(field, { placeholder: "Search by name", autocomplete: "off", spellcheck: false });
  Object.assign(list, { ariaLabel: "Suggestions", tabIndex: -1 });
  field.ariaAutoComplete = "list";
  field.setAttribute("aria-controls", list.id);

  function showList(open, position = -1) {
    [wanted, marked] = [open, position];
    list.hidden = !(open && list.children.length);
    field.ariaExpanded = !list.hidden;
    [...list.children].forEach((option, at) => (option.ariaSelected = at === marked));
    field.setAttribute("aria-activedescendant", list.children[marked]?.id ?? "");
    list.children[marked]?.scrollIntoView({ block: "nearest" });
  }

  function search() {
    const typed = Boolean(field.value.trim());
    if (typed) ask("search", field.value);
    showList(typed);
  }

  function add(text = list.children[marked]?.textContent ?? field.value) {
    if (text.trim()) ask("add", text);
    field.value = "";
    showList(false);
  }

  function option(name, position) {
    const made = element("div", { id: `${list.id}-${position}`, role: "option" }, name);
    made.addEventListener("click", () => add(name));
    return made;
  }

  function chip(name) {
    const made = button(name, () => ask("remove", name), "cn-chip");
    made.title = made.ariaLabel = `Remove ${name}`;
    return made;
  }

  field.addEventListener("input", search);
  field.addEventListener("blur", () => showList(false));
  field.addEventListener("keydown", (event) => {
    if (event.isComposing) return; // these keys then belong to the input method
    const count = field.value.trim() ? list.children.length : 0;
    if (event.key === "Enter") add();
    else if (event.key === "Escape") showList(false);
    else if (event.key === "ArrowDown" && count) showList(true, (marked + 1) % count);
    else if (event.key === "ArrowUp" && count) showList(true, (marked > 0 ? marked : count) - 1);
    else return;
    event.preventDefault();
  });
  list.addEventListener("mousedown", (event) => event.preventDefault()); // the field keeps the focus

  // A name that was refused comes back to be mended, unless the user has typed on.
  model.on("msg:custom", (answer) => {
    if (answer.token !== token || field.value) return;
    field.value = answer.refused;
    if (document.activeElement === field) search();
  });
  follow(model, "suggestions", () => {
    const [names, chosen] = [model.get("suggestions"), list.children[marked]?.textContent];
    list.replaceChildren(...names.map(option));
    showList(wanted, names.indexOf(chosen));
  });
  // Of a long list, the first and the newest show until all are asked for.
  function showChips() {
    const names = model.get("chips");
    chips.replaceChildren(...names.map(chip));
    const between = [...chips.children].slice(FIRST_CHIPS, -LAST_CHIPS);
    if (between.length > 2) {
      fold.textContent = unfolded ? "Show fewer" : `Show ${between.length} more`;
      between[0].before(fold);
      if (!unfolded) between.forEach((each) => each.remove());
    }
    if (names.length > 3) chips.prepend(button(`Clear all ${names.length}`, () => ask("clear")));
  }

  let unfolded = false;
  const fold = button("", () => {
    unfolded = !unfolded;
    showChips();
    fold.focus();
  });
  follow(model, "chips", () => {
    const hadFocus = chips.contains(document.activeElement);
    showChips();
    if (hadFocus) field.focus();
  });

  el.classList.add("cn-picker");
  el.append(
    element("label", { htmlFor: field.id }, model.get("label")),
    element("div", { className: "cn-search" }, field, button("Add", () => add(), ""), list),
    chips,
  );
}
