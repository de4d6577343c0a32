"""Steady conduction through the wall of a pipe, on ever finer meshes."""
import meshio
import numpy as np
from scipy.sparse import coo_matrix
from scipy.sparse.linalg import spsolve

from run_tetkit import tetkit

CONDUCTIVITY = 0.05  # W/(mm K), as of steel
HOT, COLD = 100, 20


def nodes_of(mesh, patch):
    """The nodes of a named patch."""
    number = mesh.field_data[f"patch:{patch}"][0]
    labels = mesh.cell_data_dict["material"]["triangle"]
    return np.unique(mesh.cells_dict["triangle"][labels == number])


def conduction_matrix(points, tets):
    """Assembles linear tets."""
    corners = np.concatenate([np.ones((len(tets), 4, 1)), points[tets]], axis=2)
    volumes = np.linalg.det(corners) / 6
    gradients = np.linalg.inv(corners)[:, 1:]
    entries = CONDUCTIVITY * np.einsum("t,tki,tkj->tij", volumes, gradients, gradients)
    rows, columns = np.repeat(tets, 4, axis=1), np.tile(tets, 4)
    return coo_matrix((entries.ravel(), (rows.ravel(), columns.ravel()))).tocsr()


exact = 2 * np.pi * CONDUCTIVITY * 20 * (HOT - COLD) / np.log(25 / 10)
for size in [8, 4, 2]:
    summary = tetkit(
        "mesh", "pipe.stl", "--size", size, "--strict", "-o", "pipe.vtu",
        "--patch", "hot=@10,0,10", "--patch", "cold=@25,0,10",
    )
    mesh = meshio.read("pipe.vtu")
    hot, cold = nodes_of(mesh, "hot"), nodes_of(mesh, "cold")

    matrix = conduction_matrix(mesh.points, mesh.cells_dict["tetra"])
    temperature = np.zeros(len(mesh.points))
    temperature[hot], temperature[cold] = HOT, COLD
    free = np.setdiff1d(np.arange(len(mesh.points)), np.union1d(hot, cold))
    temperature[free] = spsolve(matrix[free][:, free], -matrix[free] @ temperature)

    flow = (matrix @ temperature)[hot].sum()
    print(f"size {size}: {summary['tets']} tets, {flow:.1f} W, by hand {exact:.1f} W")

mesh.point_data["temperature"] = temperature
mesh.write("heat.vtu")
