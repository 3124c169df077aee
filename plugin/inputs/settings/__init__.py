"""The settings file, table by table.

May import: inputs, ifc_mapping, checks.
"""
