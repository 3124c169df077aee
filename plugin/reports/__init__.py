"""Reports. Each reads results and computes nothing.

May import: run, inputs, version, ifc_mapping, checks.
"""
