"""The drawings and template of the fabricator's schedule.

May import: run, checks.
"""
