"""Choosing within limits, whatever the gains are of: greedily, and by exchanges."""
