"""Results described as a change to a model, and the change that undoes it.

May import: geometry, schema, step, checks.
"""
