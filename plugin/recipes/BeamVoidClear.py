"""IfcPatch loads this by its path, outside the package, so the import cannot be relative."""

from beamvoid.plugin.recipes.patchers import Clear as Patcher  # pyright: ignore[reportMissingImports]

__all__ = ["Patcher"]
