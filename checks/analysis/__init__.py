"""The member forces of an analysis program, from its rows to the loads of each beam.

May import: framing, forces, formulas, model.
"""
