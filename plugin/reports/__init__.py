"""Reports. Each reads results and computes nothing.

May import: run, inputs, version, checks.
"""
