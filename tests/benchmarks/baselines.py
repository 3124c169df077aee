"""What beamvoid is measured against. Each runs as a process of its own: `baselines.py NAME FILE...`."""

import os
import sys
import tempfile
from pathlib import Path


def read(model):
    import ifcopenshell

    return ifcopenshell.open(model)


def save(model, output):
    read(model).write(output)


def fast_clash(steel, *services):
    """With an empty cache."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["IFCFAST_CACHE"] = folder
        import ifcfast

        bundles = [ifcfast.bundle(path, Path(folder, Path(path).stem))["bundle_dir"] for path in (steel, *services)]
        ifcfast.clash(bundles, reference_only=[Path(steel).stem])


if __name__ == "__main__":
    {"read": read, "save": save, "fast_clash": fast_clash}[sys.argv[1]](*sys.argv[2:])
