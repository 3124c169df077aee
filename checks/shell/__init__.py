"""Nonlinear shell analysis of one beam, by CalculiX as a separate program.

May import: forces, formulas, model.
"""
