function render({ model, el }) {
  const groups = model.get("groups");
  const titles = Object.assign({}, ...groups.map(([, , tabs]) => tabs));
  const names = Object.keys(titles);
  const network = element("span", { className: "cn-network" });
  const tabs = names.map((name, position) => {
    const tab = element("button", { type: "button", role: "tab" }, titles[name]);
    tab.addEventListener("click", () => {
      model.set("value", name);
      model.save_changes();
    });
    tab.addEventListener("keydown", (event) => {
      const target = { ArrowLeft: position - 1, ArrowRight: position + 1, Home: 0, End: -1 }[event.key];
      if (target === undefined) return;
      event.preventDefault();
      const other = tabs.at(target % tabs.length);
      other.focus();
      other.click();
    });
    return tab;
  });

  const sets = groups.map(([heading, short, own]) => {
    const members = Object.keys(own).map((name) => tabs[names.indexOf(name)]);
    for (const tab of members) tab.setAttribute("aria-description", heading);
    const words = [element("span", { className: "cn-long" }, heading), element("span", { className: "cn-short" }, short)];
    const label = element("span", { className: "cn-tab-heading", ariaHidden: true }, ...words);
    return element("div", { className: "cn-tab-group", role: "none" }, label, ...members);
  });

  follow(model, "value", () => {
    tabs.forEach((tab, position) => {
      const chosen = names[position] === model.get("value");
      tab.ariaSelected = chosen;
      tab.tabIndex = chosen ? 0 : -1;
    });
  });
  follow(model, "network", () => (network.textContent = network.title = model.get("network")));
  el.append(element("div", { className: "cn-tabs" }, element("div", { role: "tablist" }, ...sets), network));
}
