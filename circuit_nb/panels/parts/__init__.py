"""What panels are assembled from: controls, plots, tables, uploads and downloads."""
