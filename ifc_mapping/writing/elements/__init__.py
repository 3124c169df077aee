"""What is added to a model: property sets, provisions for voids, openings and plates.

May import: undoing, colours, changes, geometry, schema, step, checks.
"""
