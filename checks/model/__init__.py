"""A beam as the engineer describes it: section, openings, slab, steel, loads and options.

May import: nothing of ours.
"""
