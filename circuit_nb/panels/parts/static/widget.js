// If a page is too busy to start a widget within two seconds, anywidget still draws it, but drops all
// its messages from then on. Such a widget is handed to ipywidgets' own receiver, and catches up.
async function recoverIfLate(model) {
  const widget = await model.widget_manager.get_model(model.get("own_id"));
  try {
    await widget._handle_comm_msg?.({ content: { data: {} } });
  } catch {
    const plain = Object.getPrototypeOf(Object.getPrototypeOf(widget));
    widget.comm?.on_msg(plain._handle_comm_msg.bind(widget));
    widget.comm?.send({ method: "request_state" });
  }
}

export default { initialize: ({ model }) => void recoverIfLate(model), render };
