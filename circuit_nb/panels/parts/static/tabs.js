function render({ model, el }) {
  const names = Object.keys(model.get("titles"));
  const network = element("span", { className: "cn-network" });
  const tabs = names.map((name, position) => {
    const tab = element("button", { type: "button", role: "tab" }, model.get("titles")[name]);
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

  follow(model, "value", () => {
    tabs.forEach((tab, position) => {
      const chosen = names[position] === model.get("value");
      tab.ariaSelected = chosen;
      tab.tabIndex = chosen ? 0 : -1;
    });
  });
  follow(model, "network", () => (network.textContent = model.get("network")));
  el.append(element("div", { className: "cn-tabs" }, element("div", { role: "tablist" }, ...tabs), network));
}
