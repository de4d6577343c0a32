"""Opens what tetkit wrote with VTK, Gmsh, meshio, TetGen and CalculiX: check_interop.py FOLDER.

FOLDER/expected.json lists the files, each with its solids by corner count, volume and names.
Prints a JSON list with one entry for each check.
"""
import contextlib
import json
import os
import subprocess
import sys
from collections import Counter

import gmsh
import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy

os.chdir(sys.argv[1])
with open("expected.json") as source:
    FILES = json.load(source)


def same(found, wanted):
    assert found == wanted, f"found {found}, wanted {wanted}"


def compare(file, nodes, volumes):
    same({str(key): count for key, count in Counter(nodes).items()}, file["solids"])
    assert min(volumes) > 0, "a volume is not positive"
    same(round(sum(volumes), 6), round(file["volume"], 6))


def measure(grid, name):
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    return vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(name))


def with_poly_data(file):
    """The samples fill the unit cube, so their skin has an area of 6."""
    reader = vtk.vtkXMLPolyDataReader()
    reader.SetFileName(file["name"])
    reader.Update()
    skin = reader.GetOutput()
    same(round(measure(skin, "Area").sum(), 6), 6)
    numbers = {skin.GetFieldData().GetArray(f"patch:{name}").GetValue(0) for name in ("inlet", "wall")}
    same(set(vtk_to_numpy(skin.GetCellData().GetArray("patch"))), numbers)


def with_ioss(file):
    """Sandia's own reader of Exodus, as VTK has it. VTK's older reader leaves wedges inside out."""
    reader = vtk.vtkIOSSReader()
    reader.SetFileName(file["name"])
    reader.Update()
    output = reader.GetOutputDataObject(0)
    blocks = list(filter(None, (output.GetPartition(n, 0) for n in range(output.GetNumberOfPartitionedDataSets()))))
    nodes = [block.GetCell(c).GetNumberOfPoints() for block in blocks for c in range(block.GetNumberOfCells())]
    compare(file, nodes, np.concatenate([measure(block, "Volume") for block in blocks]))
    names = [selection.GetArrayName(n)
             for selection in (reader.GetElementBlockSelection(), reader.GetSideSetSelection())
             for n in range(selection.GetNumberOfArrays())]
    same(sorted({name.split("_")[0] for name in names}), file["names"])


def with_vtk(file):
    if file["name"].endswith("vtp"):
        return with_poly_data(file)
    reader = {
        "vtk": vtk.vtkUnstructuredGridReader,
        "vtu": vtk.vtkXMLUnstructuredGridReader,
        "pvtu": vtk.vtkXMLPUnstructuredGridReader,
    }[file["name"].split(".")[-1]]()
    reader.SetFileName(file["name"])
    sizes = vtk.vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    grid = sizes.GetOutput()
    solids = [c for c in range(grid.GetNumberOfCells()) if grid.GetCell(c).GetCellDimension() == 3]
    volumes = vtk_to_numpy(grid.GetCellData().GetArray("Volume"))[solids]
    compare(file, [grid.GetCell(c).GetNumberOfPoints() for c in solids], volumes)
    if "points" in file:
        ids = reader.GetOutput().GetPointData().GetGlobalIds()
        return same((ids.GetClassName(), len(set(vtk_to_numpy(ids)))), ("vtkIdTypeArray", file["points"]))
    data = reader.GetOutput().GetFieldData()
    names = [data.GetArrayName(n).split(":")[1] for n in range(data.GetNumberOfArrays())]
    same(sorted(names), file["names"])


def with_gmsh(file):
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(file["name"])
        nodes, volumes = [], []
        for kind in gmsh.model.mesh.getElementTypes(3):
            points, weights = gmsh.model.mesh.getIntegrationPoints(kind, "Gauss4")
            jacobians = np.reshape(gmsh.model.mesh.getJacobians(kind, points)[1], (-1, len(weights)))
            assert jacobians.min() > 0, "a Jacobian is not positive"
            name, _, _, count, *_ = gmsh.model.mesh.getElementProperties(kind)
            # The weights of Gmsh 4.8's pyramid rule do not add up to its reference volume, 4/3.
            scale = 4 / 3 / sum(weights) if name.startswith("Pyramid") else 1
            volumes += list(scale * (jacobians @ weights))
            nodes += [count] * len(jacobians)
        compare(file, nodes, volumes)
        if file["name"].endswith("msh"):
            groups = gmsh.model.getPhysicalGroups()
            same(sorted(gmsh.model.getPhysicalName(*group) for group in groups), file["names"])
    finally:
        gmsh.finalize()


def with_meshio(file):
    mesh = meshio.read(file["name"], "gmsh" if file["name"].endswith("msh") else None)
    solids = [b for b in mesh.cells if b.type.startswith(("tetra", "pyramid", "wedge", "hexahedron"))]
    same(dict(Counter(str(len(cell)) for block in solids for cell in block.data)), file["solids"])
    for block in solids:
        if block.type.startswith("tetra"):
            corners = mesh.points[block.data[:, :4]]
            assert np.linalg.det(corners[:, 1:] - corners[:, :1]).min() > 0, "a tet is inverted"
    if file["name"].endswith("msh"):
        same(sorted(mesh.field_data), file["names"])
    if file["name"].endswith("inp"):
        same(sorted({*mesh.cell_sets, *mesh.point_sets}), file["names"])


def with_tetgen(file):
    stem = file["name"][:-4]
    subprocess.run(["tetgen", "-rCQ", stem], check=True, capture_output=True)
    points = np.loadtxt(f"{stem}.1.node", skiprows=1)[:, 1:4]
    corners = points[np.loadtxt(f"{stem}.1.ele", skiprows=1, dtype=int)[:, 1:5] - 1]
    compare(file, [4] * len(corners), np.linalg.det(corners[:, 1:] - corners[:, :1]) / 6)


def with_calculix(file):
    """A pressure on the whole skin must give that same pressure at every integration point."""
    deck = [f"*INCLUDE, INPUT={file['name']}", "*MATERIAL, NAME=M", "*ELASTIC", "1000., 0.3"]
    deck += ["*ELSET, ELSET=ALL", "steel", "rubber", "*SOLID SECTION, ELSET=ALL, MATERIAL=M"]
    deck += ["*BOUNDARY"] + [f"{node + 1}, {axis + 1}, 3" for axis, node in enumerate(file["pins"])]
    deck += ["*STEP", "*STATIC", "*DSLOAD", "inlet, P, 2.", "wall, P, 2."]
    deck += ["*EL PRINT, ELSET=ALL", "S", "*END STEP", ""]
    with open("patch.inp", "w") as target:
        target.write("\n".join(deck))
    done = subprocess.run(["ccx", "patch"], capture_output=True, text=True)
    assert done.returncode == 0 and "*ERROR" not in done.stdout, done.stdout[-300:]
    stresses = np.loadtxt("patch.dat", skiprows=2)
    same(len(set(stresses[:, 0])), sum(file["solids"].values()))
    error = abs(stresses[:, 2:] - [-2, -2, -2, 0, 0, 0]).max()
    assert error < 1e-5, f"the stress is off by {error}"


results = []
for entry in FILES:
    for peer in entry["peers"]:
        try:
            with contextlib.redirect_stdout(sys.stderr):
                globals()[f"with_{peer.lower()}"](entry)
            results.append({"name": f"{peer} opens {entry['name']}"})
        except Exception as error:
            results.append({"name": f"{peer} opens {entry['name']}", "failure": repr(error)})
print(json.dumps(results))
