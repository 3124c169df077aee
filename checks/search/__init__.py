"""Many trial beams through the same rules: remedies, permitted zones and the lightest section.

May import: judging, rules, forces, formulas, model.
"""
