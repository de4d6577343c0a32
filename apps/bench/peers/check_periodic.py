"""Has OpenFOAM, Gmsh and CalculiX read the pairs of a periodic unit cube: check_periodic.py FOLDER.

FOLDER/periodic.json lists the files, each with its check and its number of pairs along each axis.
Prints a JSON list with one entry for each. A check is named by its docstring.
"""
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import gmsh
import numpy as np

# Debian's OpenFOAM finds its settings only through this.
os.environ.setdefault("WM_PROJECT_DIR", "/usr/share/openfoam")

FOAM_FILES = {
    "controlDict": "startTime 0; endTime 1; deltaT 1; writeInterval 1;",
    "fvSchemes": "ddtSchemes {} gradSchemes {} divSchemes {} laplacianSchemes {} interpolationSchemes {} snGradSchemes {}",
    "fvSolution": "",
}


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, (done.stdout + done.stderr)[-400:]
    return done.stdout


def check_mesh(path, _):
    """checkMesh accepts the cyclic patches of {}"""
    case = Path(path).parent
    assert (case / "constant/polyMesh/boundary").read_text().count("cyclic;") == 6, "a side is not cyclic"
    (case / "system").mkdir(exist_ok=True)
    for name, text in FOAM_FILES.items():
        header = f"FoamFile {{ version 2.0; format ascii; class dictionary; object {name}; }}"
        (case / "system" / name).write_text(f"{header}\n{text}\n")
    log = run("checkMesh", "-case", case)
    assert "\nMesh OK." in log, " ".join(line.strip() for line in log.splitlines() if "***" in line)
    assert re.search(r"Coupled point location match .* OK", log), "the coupled points were not checked"


def gmsh_pairs(path, counts):
    """Gmsh reads the pairs of {}"""
    gmsh.initialize()
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        # Gmsh skips the links of version 2 unless it is told not to.
        gmsh.option.setNumber("Mesh.IgnorePeriodicity", 0)
        gmsh.open(path)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        place = dict(zip(tags, np.reshape(coordinates, (-1, 3))))
        found = [set(), set(), set()]
        for dimension, tag in gmsh.model.getEntities(2):
            master, nodes, masters, affine = gmsh.model.mesh.getPeriodicNodes(dimension, tag)
            if master == tag:
                continue
            translation = np.reshape(affine, (4, 4))[:3, 3]
            for node, other in zip(nodes, masters):
                assert (place[other] + translation == place[node]).all(), f"node {node} is no translate of {other}"
                found[translation.argmax()].add(node)
        assert list(map(len, found)) == counts, f"found {list(map(len, found))} pairs, wanted {counts}"
    finally:
        gmsh.finalize()


def calculix_sets(path, counts):
    """CalculiX holds the paired node sets of {} together"""
    text = Path(path).read_text()

    def nodes(name):
        return [int(word) for word in re.findall(r"\d+", re.search(rf"NSET={name}, UNSORTED\n([^*]*)", text)[1])]

    low, high = nodes("periodic_x_min"), nodes("periodic_x_max")
    assert len(low) == len(high) == counts[0], "the sets have other sizes"
    ties = "".join(f"*EQUATION\n2\n{b}, 11, 1., {a}, 11, -1.\n" for a, b in zip(low[1:], high[1:]))
    solids = "".join(f"*SOLID SECTION, ELSET={name}, MATERIAL=M\n" for name in re.findall(r"\*ELEMENT.*ELSET=(\S+)", text))
    Path("tied.inp").write_text(
        f"*INCLUDE, INPUT={path}\n{ties}*MATERIAL, NAME=M\n*CONDUCTIVITY\n1.\n{solids}"
        f"*INITIAL CONDITIONS, TYPE=TEMPERATURE\n{low[0]}, 0.\n*STEP\n*HEAT TRANSFER, STEADY STATE\n1., 1.\n"
        f"*BOUNDARY\n{low[0]}, 11, 11, 1.\n*NODE PRINT, NSET=periodic_x_max\nNT\n*END STEP\n"
    )
    log = run("ccx", "tied")
    assert "*ERROR" not in log, log[-400:]
    assert len(np.loadtxt("tied.dat", skiprows=2)) == counts[0], "CalculiX has another set"


os.chdir(sys.argv[1])
results = []
for job in json.loads(Path("periodic.json").read_text()):
    check = globals()[job["check"]]
    row = {"name": check.__doc__.format(job["output"]), "ratios": {}}
    try:
        check(job["output"], job["counts"])
    except Exception as error:
        row["failure"] = repr(error)
    results.append(row)
print(json.dumps(results))
