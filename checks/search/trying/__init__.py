"""Trials: what an opening might become, whether that can be made, and whether its beam would then pass.

May import: judging, rules, services, forces, formulas, model.
"""
