function render({ el }) {
  // A view is rendered before it is attached, and a hidden tab may stay so for long.
  const arrival = new ResizeObserver(() => {
    const root = el.closest(".cn-root");
    if (!root) return;
    root.dataset.lmSuppressShortcuts = "true";
    arrival.disconnect();
  });
  arrival.observe(el);
  return () => arrival.disconnect();
}

export default { render };
