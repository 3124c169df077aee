"""What lasts from one run of a job to the next: numbers, approvals, acceptances, the baseline, and cutting.

May import: results, inputs, version, ifc_mapping, checks.
"""
