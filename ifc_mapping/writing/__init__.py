"""Results described as a change to a model, and the change that undoes it. Agreed openings and plates, likewise.

May import: geometry, schema, step, checks.
"""
