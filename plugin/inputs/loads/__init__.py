"""The loads table, as CSV, XLSX or rows in memory, and its template.

May import: inputs, checks.
"""
