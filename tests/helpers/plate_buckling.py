"""One sinusoidal opening in plane stress, and its web as a plate, in scikit-fem: an independent judge."""

import numpy as np
import skfem
from scipy.sparse.linalg import eigsh
from skfem.helpers import dd, ddot, grad, sym_grad, trace

E, NU = 210_000.0, 0.3


def critical_shear(section, opening):
    """The shear at which the top Tee's stem buckles elastically, clamped at the flange and hinged at the posts."""
    a, top, thickness = opening.length / 2, section.depth / 2, section.web_thickness
    x = np.linspace(-a, a, 81)
    edge = np.interp(np.abs(x), np.array(opening.widths[::-1]) * a, np.linspace(opening.height / 2, 0, 13))
    web_top = top - section.top_thickness
    mesh = skfem.MeshTri.init_tensor(x, np.r_[np.linspace(0, 1, 13), 2])
    along, share = mesh.p
    low = np.interp(along, x, edge)
    mesh = skfem.MeshTri(np.array([along, np.where(share > 1, top, low + share * (web_top - low))]), mesh.t)

    def stress(strain):
        return E / (1 + NU) * (strain + NU / (1 - NU) * trace(strain) * np.eye(2)[:, :, None, None])

    @skfem.BilinearForm
    def membrane(u, v, w):
        return np.where(w.x[1] > web_top, section.top_width, thickness) * ddot(stress(sym_grad(u)), sym_grad(v))

    plane = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2()), intorder=4)
    ends = [plane.get_dofs(lambda p, side=side: p[0] * side > a - 1e-6) for side in (-1, 1)]
    moved, stiffness = plane.zeros(), membrane.assemble(plane)
    moved[ends[1].all("u^2")] = 1.0
    moved = skfem.solve(*skfem.condense(stiffness, x=moved, D=np.concatenate([end.all() for end in ends])))
    shear, stresses = 2 * (stiffness @ moved)[ends[1].all("u^2")].sum(), stress(sym_grad(plane.interpolate(moved)))

    @skfem.BilinearForm
    def bending(u, v, _):
        return (
            E * thickness**3 / (12 * (1 - NU**2)) * ((1 - NU) * ddot(dd(u), dd(v)) + NU * trace(dd(u)) * trace(dd(v)))
        )

    @skfem.BilinearForm
    def geometric(u, v, _):
        return -thickness * np.einsum("ij...,i...,j...->...", stresses, grad(u), grad(v))

    plate = skfem.Basis(mesh, skfem.ElementTriMorley(), intorder=4)
    posts = plate.get_dofs(lambda p: np.abs(p[0]) > a - 1e-6).all("u")
    flange = plate.element_dofs[:, mesh.p[1, mesh.t].mean(axis=0) > web_top].ravel()
    matrices = skfem.condense(
        geometric.assemble(plate), bending.assemble(plate), D=np.union1d(posts, flange), expand=False
    )
    return shear / np.abs(eigsh(matrices[0], 1, matrices[1], which="LM", tol=1e-4, return_eigenvectors=False)[0])
