"""IFC to check inputs, and results back to IFC. The only package that imports ifcopenshell. Not public API."""
