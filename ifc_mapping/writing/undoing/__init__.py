"""Earlier results taken out of a model, with what other people have added to them kept.

May import: colours, changes, step.
"""
