"""`python -m beamvoid.plugin.recipes` prints the folder to give to IfcPatch."""

from . import FOLDER

if __name__ == "__main__":
    print(FOLDER)
