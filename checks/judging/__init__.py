"""From the rules' findings to a status, its causes and a load factor.

May import: rules, shell, forces, formulas, model.
"""
