"""What the names of an element say about whether it is a steel plate."""

import re

from ..schema.entities import Entity, words

STRUCTURAL = ("IfcPlate", "IfcMember", "IfcBeam")
# Exporters use these for plates, but as often for anything else.
GENERAL = ("IfcDiscreteAccessory", "IfcBuildingElementProxy", "IfcBuildingElementPart")

_REINFORCEMENT = r"stiff|infill|steife|raidiss|verstijv|rigidiz|irrigid"
_PLATE = re.compile(rf"{_REINFORCEMENT}|(?<!tem)plate|flat|blech|plaat|\b(pl|fl|flt) ?\d", re.I)
_FITTING = re.compile(
    r"seal|collar|sleeve|covering|provision|fire.?(stop|proof|protect|barrier)|intumesc|damper|insul|grille|louv|gasket"
    r"|grommet|blanking|(?<!in)(?<!out)board"
    r"|mastic|mortar|foam|wool|curtain|\bbatts?\b|schott|brandschutz|manschet|manchet|h(ü|ue)lse"
    r"|d(ä|ae)mm|dicht|fourreau|manchon|calfeutr|coupe.feu|brandwer|mantelbuis",
    re.I,
)
_OPENING = re.compile(
    r"opening|\bholes?\b|cut.?out|aperture|(ö|oe|o)ffnung|durchbruch|aussparung|ausschnitt|\b(steg)?loch\b"
    r"|sparing|\bgat\b|ouverture|r[ée]servation|tr[ée]mie|percement|\btrous?\b|a[pb]ertura|\b(hueco|agujero|f[ou]ro)s?\b"
    r"|forometri|\bh[åu]l\b|h[åu]ltag|[öå]p+ning|åbning|aukko|reikä|otw[oó]r|otvor|prostup|nyílás|boşluk|отверст|про[её]м"
    r"|άνοιγμα|[开開][口洞孔]|洞口|孔洞|貫通孔|개구",
    re.I,
)
_SERVICE = re.compile(r"void|\b(duct|pipe|cable|tray|conduit|service|penetration|rohr|kanal|gaine)", re.I)


def labels_of(element: Entity, kind: Entity | None = None) -> str:
    """The name, object type and predefined type of an element, and the name of its type."""
    labels = [words(element, i) for i in (2, 4, 8) if i < len(element)]
    return " ".join([*labels, words(kind, 2) if kind else ""]).replace("_", " ")


def names_a_plate(labels: str) -> bool:
    return bool(_PLATE.search(labels))


def names_an_opening(labels: str) -> bool:
    """Unless the name also says that it is the stiffener or the infill of one."""
    return bool(_OPENING.search(labels)) and not re.search(_REINFORCEMENT, labels, re.I)


def names_something_else(labels: str) -> bool:
    """A seal, a sleeve, an opening or a service, even one of steel. A stiffener may be named after its service."""
    if _FITTING.search(labels) or names_an_opening(labels):
        return True
    return bool(_SERVICE.search(labels)) and not re.search(_REINFORCEMENT, labels, re.I)
