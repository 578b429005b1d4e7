"""The ways in which a table holds a network: one file a layout, and the choice between them."""
