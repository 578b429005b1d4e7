"""Starting JupyterLab or the app, and compiling while it starts."""
