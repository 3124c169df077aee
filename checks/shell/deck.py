"""CalculiX input decks. They hold numbers and fixed words alone, never a name from the model."""

from collections.abc import Iterable, Iterator

from ..formulas.arrays import Array
from ..model.steel import POISSON, E
from .holding import Held
from .loading import Forces
from .material import hardening
from .mesh import Mesh

MODES = 6
# The longest increments, as multiples of the movement at which the beam first yields or nears buckling.
_MOVEMENTS = (0.0, 0.5, 0.9, 1.15, 1.4, 1.65, 1.95, 2.35, *(2.35 * 1.3**n for n in range(1, 21)))
# An increment has converged once a correction is this share of its movement. The forces through the thickness of a
# shell settle an iteration later and hardly change the load, so a residual may be several times the mean nodal force.
_CORRECTION, _RESIDUAL = 0.02, 8.0
_SPRING = 100.0  # Times the stiffness of the beam.


def buckling_deck(mesh: Mesh, held: Held, forces: Forces, modes: int) -> str:
    """A linear analysis, and then the lowest buckling modes."""
    loads = ["*CLOAD", *(f"{node + 1},{freedom},{force:.6e}" for (node, freedom), force in sorted(forces.items()))]
    moved = "*NODE PRINT,NSET=BEAM", "U"
    static = "*STEP", "*STATIC", *loads, *moved, "*EL PRINT,ELSET=STEEL", "S", "*END STEP"
    buckle = "*STEP", "*BUCKLE", f"{modes},0.001", *loads, *moved, "*EL PRINT,ELSET=STEEL,FREQUENCY=0", "S", "*END STEP"
    return _text((*_model(mesh, mesh.nodes, held, plastic=False), *static, *buckle))


def collapse_deck(mesh: Mesh, imperfect: Array, held: Held, forces: Forces, movement: float, careful: bool) -> str:
    """The load is driven past its peak by a movement: that of each loaded node, weighted by its share of the load.

    `movement` is that mean under `forces` while the beam is elastic. A stiff spring drives it, and weighs the load.
    A `careful` deck has increments half as long, and converges each closely.
    """
    total = total_of(forces)
    mean, driven, spring = len(mesh.nodes) + 1, len(mesh.nodes) + 2, len(mesh.elements) + 1
    terms = [f"{node + 1},{freedom},{-force / total:.6e}" for (node, freedom), force in sorted(forces.items())]
    lines = [
        *_model(mesh, imperfect, held, plastic=True),
        *("*NODE", f"{mean},0,0,0", "*NODE,NSET=DRIVEN", f"{driven},0,0,0"),
        *("*ELEMENT,TYPE=SPRING2,ELSET=DRIVE", f"{spring},{mean},{driven}"),
        *("*SPRING,ELSET=DRIVE", "1,1", f"{_SPRING * total / movement:.6e}"),
        *("*EQUATION", str(len(terms) + 1), f"{mean},1,1.0", *terms),
        *("*BOUNDARY", f"{mean},2,3", f"{driven},2,3"),
    ]
    residual, longest = (0.02, 0.5) if careful else (_RESIDUAL, 1.0)
    lines += [
        *("*AMPLITUDE,NAME=PATH", *(f"{time}.0,{size:.4f}" for time, size in enumerate(_MOVEMENTS))),
        *("*STEP,NLGEOM,INC=200", "*CONTROLS,PARAMETERS=FIELD", f"{residual},{_CORRECTION},,,{residual}"),
        *(
            "*CONTROLS,PARAMETERS=TIME INCREMENTATION",
            "5,8,9,16,10,4,,9" if careful else "3,5,9,8,10,4,,7",
            "0.35,0.5,0.75,0.85,,,1.7",
        ),
        *("*STATIC", f"{longest},{len(_MOVEMENTS) - 1}.0,{0.0002 if careful else 0.002},{longest}"),
        *("*BOUNDARY,AMPLITUDE=PATH", f"{driven},1,1,{movement:.6e}"),
        *("*NODE PRINT,NSET=DRIVEN", "RF", "*NODE PRINT,NSET=BEAM", "U", "*EL PRINT,ELSET=STEEL", "PEEQ", "*END STEP"),
    ]
    return _text(lines)


def total_of(forces: Forces) -> float:
    return sum(map(abs, forces.values()))


def _model(mesh: Mesh, nodes: Array, held: Held, plastic: bool) -> Iterator[str]:
    yield "** Written by beamvoid. Units are N and mm."
    yield "*NODE,NSET=BEAM"
    yield from (f"{number},{x:.3f},{y:.3f},{z:.3f}" for number, (x, y, z) in enumerate(nodes.tolist(), 1))
    plates = list(dict.fromkeys(mesh.plates))
    for k, plate in enumerate(plates):
        yield f"*ELEMENT,TYPE=S8R,ELSET=PLATE{k}"
        for number, (own, element) in enumerate(zip(mesh.plates, (mesh.elements + 1).tolist(), strict=True), 1):
            if own == plate:
                yield ",".join(map(str, (number, *element)))
        yield from (f"*MATERIAL,NAME=STEEL{k}", "*ELASTIC", f"{E:.0f},{POISSON}")
        if plastic:
            yield from ("*PLASTIC", *(f"{stress:.2f},{strain:.5f}" for stress, strain in hardening(plate.fy)))
        yield from (f"*SHELL SECTION,ELSET=PLATE{k},MATERIAL=STEEL{k}", f"{plate.thickness:.3f}")
    yield from ("*ELSET,ELSET=STEEL", *(f"PLATE{k}" for k in range(len(plates))))
    yield from ("*BOUNDARY", *(f"{node + 1},{freedom},{freedom}" for node, freedom in sorted(held)))


def _text(lines: Iterable[str]) -> str:
    return "\n".join(lines) + "\n"
