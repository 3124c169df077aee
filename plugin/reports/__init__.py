"""Reports. Each reads results and decides no verdict. The loose modules are the small ones, and what the rest share.

May import: job, results, inputs, version, ifc_mapping, checks.
"""
