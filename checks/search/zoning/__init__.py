"""Where new holes may go: zones for one more, offers in place of one that fails, and rules to issue.

May import: trying, judging, forces, formulas, model.
"""
