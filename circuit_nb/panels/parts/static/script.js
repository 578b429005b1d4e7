// Start on plotly as soon as it arrives, while the kernel is still making the first figure.
function initialize({ model }) {
  library(model.widget_manager, () => model);
}

export default { initialize };
