"""Load combinations, and the shears and moments that they give, for many beams at once.

May import: formulas, model.
"""
