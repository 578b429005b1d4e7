function render({ model, el }) {
  const ask = (action, text = "") => model.send({ action, text });
  const suggestions = element("datalist", { id: `cn-names-${newToken()}` });
  const field = element("input", { type: "text", id: `cn-search-${newToken()}`, autocomplete: "off" });
  const chips = element("div", { className: "cn-chips" });
  field.placeholder = "Search by name";
  field.setAttribute("list", suggestions.id);

  function add() {
    if (field.value.trim()) ask("add", field.value);
    field.value = "";
  }

  function chip(name) {
    const made = button(name, () => ask("remove", name), "cn-chip");
    made.title = made.ariaLabel = `Remove ${name}`;
    return made;
  }

  field.onkeydown = (event) => event.key === "Enter" && add();
  field.oninput = (event) => {
    const picked = event.inputType === "insertReplacementText" || !event.inputType;
    if (picked && model.get("suggestions").includes(field.value)) add();
    else ask("search", field.value);
  };
  follow(model, "suggestions", () => {
    suggestions.replaceChildren(...model.get("suggestions").map((value) => element("option", { value })));
  });
  follow(model, "chips", () => {
    const names = model.get("chips");
    const hadFocus = chips.contains(document.activeElement);
    chips.replaceChildren(...names.map(chip));
    if (names.length > 3) chips.prepend(button(`Clear all ${names.length}`, () => ask("clear")));
    if (hadFocus) field.focus();
  });

  el.classList.add("cn-picker");
  el.append(
    element("label", { htmlFor: field.id }, model.get("label")),
    element("div", { className: "cn-search" }, field, button("Add", add, "")),
    suggestions,
    chips,
  );
}
