"""A change to a model, and the ways to make one: in its text, in memory, or as a model of its own.

May import: schema, step, checks.
"""
