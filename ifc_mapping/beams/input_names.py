"""The properties of `BeamVoid_Input` that describe a slab, each with the key of the settings that it stands for."""

SLAB_PROPERTIES = {
    "Composite": "enabled",
    "SlabDepth": "depth_mm",
    "DeckHeight": "deck_height_mm",
    "DeckDirection": "deck_direction",
    "RibWidth": "rib_width_mm",
    "Fck": "fck",
    "Lightweight": "lightweight",
    "BeamSpacing": "beam_spacing_mm",
    "EdgeDistance": "edge_distance_mm",
    "StudSpacing": "stud_spacing_mm",
    "StudsPerRow": "studs_per_row",
    "StudResistance": "stud_resistance_kn",
    "StudDiameter": "stud_diameter_mm",
    "StudHeight": "stud_height_mm",
    "Propped": "propped",
}
