"""The colours of results, on bodies that other elements may share.

May import: changes, step, checks.
"""
