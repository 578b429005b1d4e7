const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

function render({ model, el }) {
  const names = Object.keys(model.get("titles"));
  const network = element("span", { className: "cn-network" });
  const tabs = names.map((name, position) => {
    const tab = element("button", { type: "button", role: "tab" }, model.get("titles")[name]);
    tab.onclick = () => {
      model.set("value", name);
      model.save_changes();
    };
    tab.onkeydown = (event) => {
      if (!(event.key in STEPS)) return;
      const neighbour = tabs.at((position + STEPS[event.key]) % tabs.length);
      neighbour.focus();
      neighbour.click();
    };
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
