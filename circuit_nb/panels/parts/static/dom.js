// Shared by the widgets' scripts. Strings go in as text nodes, never as markup.

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function button(words, onclick, className = "cn-quiet") {
  return element("button", { type: "button", className: `jupyter-button ${className}`, onclick }, words);
}

function save(name, blob) {
  const href = URL.createObjectURL(blob);
  element("a", { href, download: name }).click();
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
