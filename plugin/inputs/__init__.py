"""The files that users type: settings, loads tables and beam files.

May import: ifc_mapping, checks.
"""
