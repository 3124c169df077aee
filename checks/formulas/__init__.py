"""Arithmetic on arrays that remembers its working, and the clauses that it cites.

May import: model.
"""
