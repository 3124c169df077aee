"""One beam in a TOML file, with no model.

May import: settings, loads, inputs, checks.
"""
