function render({ model, el }) {
  const token = newToken();
  const problem = element("span", { className: "cn-problem", role: "alert" });
  const press = button(model.get("label"), () => model.send({ token }));
  press.title = `Download ${model.get("name")}`;
  model.on("msg:custom", (answer, buffers) => {
    if (answer.token !== token) return;
    problem.textContent = answer.refusal ?? "";
    if (!answer.refusal) save(model.get("name"), new Blob(buffers));
  });
  el.append(press, problem);
}
