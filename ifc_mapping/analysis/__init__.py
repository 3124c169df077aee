"""The members and loads of an IfcStructuralAnalysisModel, matched to the beams.

May import: beams, structure_files, schema, checks.
"""
