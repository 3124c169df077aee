"""Areas in a plane, and the sizes taken from them."""

import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

Region = BaseGeometry
NOTHING: Region = Polygon()


def pieces(region: Region) -> list[Polygon]:
    """The separate polygons of a region, without any stray lines or points."""
    if isinstance(region, Polygon):
        return [] if region.is_empty else [region]
    return [piece for part in getattr(region, "geoms", ()) for piece in pieces(part)]


def united(regions: list[Region]) -> Region:
    return regions[0] if len(regions) == 1 else shapely.union_all(regions) if regions else NOTHING


def closed(region: Region, gap: float) -> Region:
    """A region with every crack narrower than `gap` filled."""
    return region.buffer(gap / 2, join_style="mitre").buffer(-gap / 2, join_style="mitre")


def tidy(size: float) -> float:
    """A size to the micron, so that it does not depend on the model's unit. The nudge settles ties one way."""
    return round(size + 1e-5, 3) + 0.0
