"""Properties of I-sections, each taken as a stack of rectangles from the top down, root fillets included."""

from functools import cached_property
from typing import Self

import numpy as np

from ...forces.batch import Beams
from ...formulas.arrays import Array
from ...model.section import FILLET_CENTROID, FILLETS_AREA

# The share of the squash load up to which an axial force is within the scope of EN 1993-1-13.
SLIGHT_AXIAL_FORCE = 0.02


class Layers:
    """With `tees`, the section through an opening that leaves Tees of those depths."""

    def __init__(self, beams: Beams, tees: tuple[Array, Array] | None = None) -> None:
        b = beams
        # A pair of fillets is a rectangle with their area and centroid.
        roots = 2 * FILLET_CENTROID * b.top_radius, 2 * FILLET_CENTROID * b.bottom_radius
        widening = FILLETS_AREA / (2 * FILLET_CENTROID)
        upper, lower = b.top_flange + roots[0], b.depth - b.bottom_flange - roots[1]
        above = below = np.clip(b.depth / 2, upper, lower)
        if tees:
            above, below = tees[0], b.depth - tees[1]
            upper, lower = np.minimum(upper, above), np.maximum(lower, below)
        self.beams, self.top = (
            beams,
            np.array([0 * upper, b.top_flange, upper, below, lower, b.depth - b.bottom_flange]),
        )
        self.thickness = np.array([b.top_flange, upper, above, lower, b.depth - b.bottom_flange, b.depth]) - self.top
        top_root, bottom_root = b.top_web + widening * b.top_radius, b.bottom_web + widening * b.bottom_radius
        self.width = np.array([b.top_width, top_root, b.top_web, b.bottom_web, bottom_root, b.bottom_width])
        self.fy = np.array([b.top_fy] * 3 + [b.bottom_fy] * 3)
        self._sum()

    def with_bars(self, above: Array, below: Array) -> Self:
        """With an area of bar at each edge of the opening, as a layer of next to no depth."""
        edges, thin = np.array([self.top[2] + self.thickness[2], self.top[3]]), np.full((2, len(above)), 1e-3)
        layers = type(self)(self.beams)
        added = {"top": edges, "thickness": thin, "width": np.maximum([above, below], 1e-9) / thin, "fy": self.fy[2:4]}
        for name, rows in added.items():
            setattr(layers, name, np.insert(getattr(self, name), 3, rows, axis=0))
        layers._sum()
        return layers

    def _sum(self) -> None:
        self.areas, self.centres = self.width * self.thickness, self.top + self.thickness / 2
        self.forces = self.areas * self.fy
        self.area: Array = self.areas.sum(axis=0)
        self.squash: Array = self.forces.sum(axis=0)

    @cached_property
    def centroid(self) -> Array:
        """Below the top."""
        return (self.areas * self.centres).sum(axis=0) / self.area

    @cached_property
    def inertia(self) -> Array:
        return (self.areas * (self.thickness**2 / 12 + (self.centres - self.centroid) ** 2)).sum(axis=0)

    @cached_property
    def yield_moment(self) -> Array:
        b = self.beams
        return self.inertia * np.minimum(b.top_fy / self.centroid, b.bottom_fy / (b.depth - self.centroid))

    @cached_property
    def plastic_centroid(self) -> Array:
        return (self.forces * self.centres).sum(axis=0) / self.squash

    def yielded(self, force: Array) -> tuple[Array, Array]:
        """How far down from the top the steel must yield to carry `force`, and that force's moment about the top."""
        taken = np.clip(force - (np.cumsum(self.forces, axis=0) - self.forces), 0.0, self.forces)
        depths = taken / (self.width * self.fy)
        return np.where(taken > 0, self.top + depths, 0.0).max(axis=0), (taken * (self.top + depths / 2)).sum(axis=0)

    @cached_property
    def plastic_axis(self) -> Array:
        return self.yielded(self.squash / 2)[0]

    @cached_property
    def plastic_moment(self) -> Array:
        return self.squash * self.plastic_centroid - 2 * self.yielded(self.squash / 2)[1]

    def with_slab(self, modular_ratio: Array, width: Array) -> tuple[Array, Array]:
        """The concrete above the deck as an area of steel, and the inertia of the whole with no slip."""
        b = self.beams
        concrete = width * b.topping / modular_ratio
        apart = self.centroid + b.slab_depth - b.topping / 2
        gain = concrete * b.topping**2 / 12 + concrete * self.area / (concrete + self.area) * apart**2
        return concrete, self.inertia + gain

    def web_class(self, compressed: Array, sagging: np.ndarray) -> Array:
        """2, 3 or 4, with the plastic axis `compressed` below the top. EN 1993-1-1 Table 5.2 (second-hand)."""
        b = self.beams
        top, bottom = b.top_flange + b.top_radius, b.depth - b.bottom_flange - b.bottom_radius
        flat = bottom - top
        ratio = flat / (np.minimum(b.top_web, b.bottom_web) * np.sqrt(235 / np.maximum(b.top_fy, b.bottom_fy)))
        alpha = np.clip(np.where(sagging, compressed - top, bottom - compressed) / flat, 1e-6, 1.0)
        class_2 = np.where(alpha > 0.5, 456 / (13 * np.maximum(alpha, 0.5) - 1), 41.5 / alpha)
        near = np.maximum(np.where(sagging, self.centroid - top, bottom - self.centroid), 1e-6)
        psi = np.minimum((near - flat) / near, 1.0)
        # The table steps from 123.5 to 124 at equal flanges; rounding must not decide which.
        class_3 = np.where(psi > -0.999, 42 / np.maximum(0.67 + 0.33 * psi, 0.3), 62 * (1 - psi) * np.sqrt(np.abs(psi)))
        return np.where(ratio <= class_2, 2.0, np.where(ratio <= class_3, 3.0, 4.0))
