"""What carries what, and how floor loads travel through the frame.

May import: forces, formulas, model.
"""
