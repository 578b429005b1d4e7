// Shared by the widgets' scripts. Strings go in as text nodes, never as markup.
// Events are heard through addEventListener: an `on…` handler that returns false would swallow its event.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(words, action, className = "cn-quiet") {
  const made = element("button", { type: "button", className: `jupyter-button ${className}` }, words);
  made.addEventListener("click", action);
  return made;
}

function save(name, blob) {
  const href = URL.createObjectURL(blob);
  const link = element("a", { href, download: name, hidden: true });
  document.body.append(link); // VS Code saves the file itself, and hears only clicks within the document
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// Every view of a widget hears the kernel's answers, and knows its own by this token.
function newToken() {
  return Math.random().toString(36).slice(2);
}

function follow(model, trait, show) {
  model.on(`change:${trait}`, show);
  show();
}
