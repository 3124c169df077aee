"""What IFC says of any element: its attributes, units, properties, material, storey and place on the map.

May import: checks.
"""
