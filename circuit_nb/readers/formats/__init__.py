"""One reader for each format. Each takes its input and the Options, and returns what it Found."""
