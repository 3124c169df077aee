"""Many trial beams through the same rules: remedies, plans, permitted zones and the lightest section.

May import: judging, forces, model.
"""
