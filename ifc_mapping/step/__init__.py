"""IFC files as text: unpacking, auditing, and editing without touching the other bytes.

May import: checks.
"""
