"""What beamvoid is measured against. Each runs as a process of its own: `baselines.py NAME FILE...`."""

import logging
import sys

import ifcopenshell


def read(model):
    ifcopenshell.open(model)


def save(model, output):
    ifcopenshell.open(model).write(output)


def mesh(model):
    import ifcopenshell.geom

    file, settings = ifcopenshell.open(model), ifcopenshell.geom.settings()
    for beam in file.by_type("IfcBeam"):
        ifcopenshell.geom.create_shape(settings, beam)


def clash(model, services):
    from ifcclash import ifcclash

    settings = ifcclash.ClashSettings()
    settings.logger = logging.getLogger("ifcclash")
    clasher = ifcclash.Clasher(settings)
    beams = {"file": model, "selector": "IfcBeam", "mode": "i"}
    clasher.clash_sets = [
        {"name": "all", "mode": "collision", "allow_touching": False, "a": [beams], "b": [{"file": services}]}
    ]
    clasher.clash()


if __name__ == "__main__":
    {"read": read, "save": save, "mesh": mesh, "clash": clash}[sys.argv[1]](*sys.argv[2:])
