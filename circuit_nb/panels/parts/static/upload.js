const CHUNK_BYTES = 2 * 2 ** 20;

function render({ model, el }) {
  const chooser = element("input", { type: "file", hidden: true });
  const state = element("p", { role: "status" });
  const choose = button(model.get("label"), () => chooser.click(), "");
  const stop = button("Stop upload", () => finish(""), "cn-quiet cn-hidden");
  let upload = null;

  function finish(problem) {
    upload = null;
    stop.classList.add("cn-hidden");
    state.className = problem ? "cn-problem" : "";
    state.textContent = problem || model.get("held");
  }

  async function sendChunk() {
    const { file, transfer, offset } = upload;
    state.className = "";
    state.textContent = `Sending ${file.name}: ${Math.floor((100 * offset) / (file.size || 1))}%`;
    try {
      const data = await file.slice(offset, offset + CHUNK_BYTES).arrayBuffer();
      if (upload?.transfer !== transfer) return;
      model.send({ transfer, offset, name: file.name, size: file.size }, undefined, [data]);
    } catch {
      finish(`The browser could not read ${file.name}. Choose it again.`);
    }
  }

  function start(file) {
    if (!file) return;
    upload = { file, transfer: newToken(), offset: 0 };
    stop.classList.remove("cn-hidden");
    sendChunk();
  }

  model.on("msg:custom", ({ transfer, refusal }) => {
    if (transfer !== upload?.transfer) return;
    upload.offset += CHUNK_BYTES;
    if (refusal || upload.offset >= upload.file.size) finish(refusal);
    else sendChunk();
  });
  follow(model, "held", () => upload || finish(""));

  chooser.addEventListener("change", () => {
    start(chooser.files[0]);
    chooser.value = ""; // so that the same file, mended, can be chosen again
  });
  el.addEventListener("dragover", (event) => event.preventDefault());
  el.addEventListener("drop", (event) => {
    event.preventDefault();
    event.stopPropagation();
    start(event.dataTransfer.files[0]);
  });
  el.classList.add("cn-upload");
  el.append(chooser, choose, state, stop);
}
