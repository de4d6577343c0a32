"""Runs CalculiX, OpenFOAM, DOLFINx, meshio and VTK on meshes that tetkit made: run_solvers.py FOLDER.

FOLDER/jobs.json lists the meshes, each with its checks and the facts that they must find.
Prints a JSON list with one entry for each check. A check is named by its docstring, and returns its ratios.
"""
import contextlib
import json
import os
import re
import subprocess
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

import meshio
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy

# Debian's OpenFOAM finds its settings only through this.
os.environ.setdefault("WM_PROJECT_DIR", "/usr/share/openfoam")


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout + done.stderr)[-400:]
    return done.stdout


def require_near(found, wanted, tolerance, what):
    assert abs(found / wanted - 1) <= tolerance, f"{what} is {found}, not {wanted}"
    return found / wanted


def calculix(path, length):
    """CalculiX bends {} under a pressure on its top"""
    modulus, pressure, second_moment = 210e3, 0.01, 1 / 12
    Path("bend.inp").write_text(f"""*INCLUDE, INPUT={path}
*MATERIAL, NAME=steel
*ELASTIC
{modulus}, 0.3
*SOLID SECTION, ELSET=material1, MATERIAL=steel
*BOUNDARY
fixed, 1, 3
*STEP
*STATIC
*DSLOAD
top, P, {pressure}
*NODE PRINT, NSET=top
U
*END STEP
""")
    assert "TYPE=C3D10" in Path(path).read_text(), "the tets do not have ten nodes"
    log = run("ccx", "bend")
    assert "*ERROR" not in log, log[-400:]
    sag = -np.loadtxt("bend.dat", skiprows=2)[:, 3].min()
    theory = pressure * length**4 / (8 * modulus * second_moment)
    return {"the deflection of beam theory": require_near(sag, theory, 0.03, "the deflection")}


VISCOSITY = 0.1
FOAM_FILES = {
    "system/controlDict": """application simpleFoam; startFrom startTime; startTime 0; stopAt endTime;
        endTime 1000; deltaT 1; writeControl timeStep; writeInterval 1000; writePrecision 10;""",
    "system/fvSchemes": """ddtSchemes { default steadyState; } gradSchemes { default leastSquares; }
        divSchemes { default Gauss linear; div(phi,U) bounded Gauss linearUpwind grad(U); }
        laplacianSchemes { default Gauss linear corrected; } interpolationSchemes { default linear; }
        snGradSchemes { default corrected; }""",
    "system/fvSolution": """solvers { p { solver GAMG; smoother GaussSeidel; tolerance 1e-9; relTol 0.05; }
        U { solver smoothSolver; smoother symGaussSeidel; tolerance 1e-9; relTol 0.1; } }
        SIMPLE { nNonOrthogonalCorrectors 1; residualControl { p 1e-5; U 1e-5; } }
        relaxationFactors { fields { p 0.3; } equations { U 0.7; } }""",
    "constant/transportProperties": f"transportModel Newtonian; nu {VISCOSITY};",
    "constant/turbulenceProperties": "simulationType laminar;",
    "0/U": """dimensions [0 1 -1 0 0 0 0]; internalField uniform (1 0 0); boundaryField {
        inlet { type fixedValue; value uniform (1 0 0); } outlet { type zeroGradient; } wall { type noSlip; } }""",
    "0/p": """dimensions [0 2 -2 0 0 0 0]; internalField uniform 0; boundaryField {
        inlet { type zeroGradient; } outlet { type fixedValue; value uniform 0; } wall { type zeroGradient; } }""",
}


def set_up_case(path):
    case = Path(path).parent
    for name, text in FOAM_FILES.items():
        kind = {"0/U": "volVectorField", "0/p": "volScalarField"}.get(name, "dictionary")
        (case / name).parent.mkdir(exist_ok=True)
        header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {Path(name).name}; }}"
        (case / name).write_text(f"{header}\n{text}\n")
    return case


def check_mesh(path, **_):
    """checkMesh says Mesh OK for {}"""
    log = run("checkMesh", "-case", set_up_case(path))
    assert "\nMesh OK." in log, " ".join(line.strip() for line in log.splitlines() if "***" in line)
    return {}


def simple_foam(path, length, friction=56.91, tolerance=0.15):
    """simpleFoam converges in {}"""
    log = run("simpleFoam", "-case", set_up_case(path))
    steps = re.search(r"SIMPLE solution converged in (\d+) iterations", log)
    assert steps, "it did not converge"
    reader = vtk.vtkOpenFOAMReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    reader.UpdateTimeStep(float(steps[1]))
    centres = vtk.vtkCellCenters()
    centres.SetInputData(reader.GetOutput().GetBlock(0))
    centres.Update()
    x = vtk_to_numpy(centres.GetOutput().GetPoints().GetData())[:, 0]
    pressure = vtk_to_numpy(centres.GetOutput().GetPointData().GetArray("p"))
    developed = abs(x / length - 0.6) < 0.25
    gradient = -np.polyfit(x[developed], pressure[developed], 1)[0]
    # Laminar flow has a Darcy friction factor of friction / Re. The default is that of a square duct.
    theory = friction / 2 * VISCOSITY
    return {"the pressure gradient of theory": require_near(gradient, theory, tolerance, "the pressure gradient")}


def compare_groups(found_volumes, found_areas, volumes, areas, otherAreas):
    """Volumes are matched by size, and areas by name; the other patches must add up."""
    assert len(found_volumes) == len(volumes), f"there are {len(found_volumes)} materials"
    pairs = list(zip(sorted(found_volumes), volumes))
    if areas:
        pairs += [(found_areas[name], area) for name, area in areas.items()]
        pairs += [(sum(area for name, area in found_areas.items() if name not in areas), otherAreas)]
    ratios = [require_near(found, wanted, 1e-3, "a volume or area") for found, wanted in pairs]
    return {"the true volume or area, at worst": max(ratios, key=lambda ratio: abs(ratio - 1))}


def integrate(mesh, cell_tags, facet_tags, patch_names, facts):
    import ufl
    from dolfinx import fem

    one = fem.Constant(mesh, 1.0)
    dx, ds, dS = (ufl.Measure(kind, domain=mesh, subdomain_data=tags)
                  for kind, tags in [("dx", cell_tags), ("ds", facet_tags), ("dS", facet_tags)])
    total = lambda form: fem.assemble_scalar(fem.form(form))
    assert min(cell_tags.values.min(), facet_tags.values.min()) > 0, "a tag is not positive"
    volumes = [total(one * dx(int(tag))) for tag in np.unique(cell_tags.values)]
    areas = {patch_names.get(tag, tag): total(one * ds(tag) + one * dS(tag))
             for tag in map(int, np.unique(facet_tags.values))}
    return compare_groups(volumes, areas, **facts)


def dolfinx_msh(path, **facts):
    """DOLFINx integrates the patches and materials of {}"""
    import gmsh
    from dolfinx.io import gmshio
    from mpi4py import MPI

    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.merge(path)
        names = {tag: gmsh.model.getPhysicalName(2, tag) or tag for _, tag in gmsh.model.getPhysicalGroups(2)}
        mesh, cell_tags, facet_tags = gmshio.model_to_mesh(gmsh.model, MPI.COMM_WORLD, 0)[:3]
    finally:
        gmsh.finalize()
    return integrate(mesh, cell_tags, facet_tags, names, facts)


def dolfinx_xdmf(path, **facts):
    """DOLFINx integrates the patches and materials of {}"""
    from dolfinx.io import XDMFFile
    from mpi4py import MPI

    with XDMFFile(MPI.COMM_WORLD, path, "r") as file:
        mesh = file.read_mesh()
        cell_tags = file.read_meshtags(mesh, "cell_tags")
        mesh.topology.create_connectivity(2, 3)
        facet_tags = file.read_meshtags(mesh, "facet_tags")
    notes = [(note.get("Name").split(":"), note.get("Value")) for note in ElementTree.parse(path).iter("Information")]
    names = {int(value): name for (kind, name), value in notes if kind == "patch"}
    return integrate(mesh, cell_tags, facet_tags, names, facts)


def sizes_of(points, cells):
    """The volumes of tets, which must be positive, or the areas of triangles."""
    edges = points[cells[:, 1:]] - points[cells[:, :1]]
    if cells.shape[1] == 3:
        return np.linalg.norm(np.cross(edges[:, 0], edges[:, 1]), axis=1) / 2
    volumes = np.linalg.det(edges) / 6
    assert volumes.min() > 0, "a tet is inverted"
    return volumes


def meshio_bdf(path, **facts):
    """meshio finds the patches and materials of {}"""
    mesh = meshio.read(path)
    names = {int(tag): name for tag, name in re.findall(r"^\$ tetkit label 2 (\d+) (\S+)", Path(path).read_text(), re.M)}
    totals = {}
    for kind, tags in mesh.cell_data_dict["nastran:ref"].items():
        sizes = sizes_of(mesh.points, mesh.cells_dict[kind])
        totals[kind] = {int(tag): sizes[tags == tag].sum() for tag in np.unique(tags)}
    areas = {names.get(tag, tag): area for tag, area in totals["triangle"].items()}
    return compare_groups(list(totals["tetra"].values()), areas, **facts)


def meshio_exodus(path, volumes, **_):
    """meshio finds the materials of {}"""
    mesh = meshio.read(path)
    found = [sizes_of(np.asarray(mesh.points), np.asarray(block.data)).sum() for block in mesh.cells]
    return compare_groups(found, {}, volumes, {}, 0)


def vtk_exodus(path, **facts):
    """VTK finds the blocks and side sets of {}"""
    reader = vtk.vtkExodusIIReader()
    reader.SetFileName(path)
    reader.UpdateInformation()
    for n in range(reader.GetNumberOfSideSetArrays()):
        reader.SetObjectStatus(reader.SIDE_SET, n, 1)
    reader.Update()

    def children(parent):
        return {parent.GetMetaData(n).Get(parent.NAME()): parent.GetBlock(n) for n in range(parent.GetNumberOfBlocks())}

    def total(grid, measure):
        sizes = vtk.vtkCellSizeFilter()
        sizes.SetInputData(grid)
        sizes.Update()
        return vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure)).sum()

    groups = children(reader.GetOutput())
    volumes = [total(grid, "Volume") for grid in children(groups["Element Blocks"]).values()]
    areas = {name: total(grid, "Area") for name, grid in children(groups["Side Sets"]).items()}
    return compare_groups(volumes, areas, **facts)


os.chdir(sys.argv[1])
results = []
for job in json.loads(Path("jobs.json").read_text()):
    for check in map(globals().get, job["checks"]):
        row = {"name": check.__doc__.format(job["output"]), "ratios": {}}
        try:
            with contextlib.redirect_stdout(sys.stderr):
                row["ratios"] = check(job["output"], **job.get("facts", {}))
        except Exception as error:
            row["failure"] = repr(error)
        results.append(row)
print(json.dumps(results))
