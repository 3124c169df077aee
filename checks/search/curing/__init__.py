"""What would make a beam pass: remedies for one opening, plans for them all, and shifts of its services.

May import: trying, judging, rules, forces, formulas, model.
"""
