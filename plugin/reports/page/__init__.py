"""The HTML report's scripts and styles, and the data that they read.

May import: reports, run, checks.
"""
