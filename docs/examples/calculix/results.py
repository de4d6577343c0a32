"""Compares the results in JOB.frd with a hand calculation, and writes them to JOB.vtu: results.py MESH JOB."""
import sys

import meshio
import numpy as np

PRESSURE, PAD_RADIUS, PAD_X = 2.0, 10, 85
WIDTH, THICKNESS = 40, 8
SECTION_X = 45


def read_frd(path):
    """The nodal results of an ASCII .frd file, by name, with a row for each node."""
    results, rows = {}, None
    with open(path) as file:
        for line in file:
            if line.startswith(" -4"):
                rows = results[line.split()[1]] = []
            elif line.startswith(" -3"):
                rows = None
            elif line.startswith(" -1") and rows is not None:
                values = line[13:].rstrip()
                rows.append([float(values[at:at + 12]) for at in range(0, len(values), 12)])
    return {name: np.array(rows) for name, rows in results.items()}


mesh_file, job = sys.argv[1:]
mesh = meshio.read(mesh_file)
results = read_frd(f"{job}.frd")
xx, yy, zz, xy, yz, zx = results["STRESS"].T
mises = np.sqrt(((xx - yy)**2 + (yy - zz)**2 + (zz - xx)**2) / 2 + 3 * (xy**2 + yz**2 + zx**2))
fields = {"displacement": results["DISP"], "von Mises": mises}
meshio.write(f"{job}.vtu", meshio.Mesh(mesh.points, mesh.cells, point_data=fields))

force = PRESSURE * np.pi * PAD_RADIUS**2
reaction = results["FORC"][mesh.point_sets["fixed"], 2].sum()
print(f"reaction: {reaction:.0f} N, by hand {force:.0f} N")

# The stress falls linearly along the arm, so a line through the nodes near the section gives its value there.
x, _, z = mesh.points.T
near = np.isclose(z, THICKNESS / 2) & (abs(x - SECTION_X) < 10)
bending = np.polyval(np.polyfit(x[near], xx[near], 1), SECTION_X)
by_hand = 6 * force * (PAD_X - SECTION_X) / (WIDTH * THICKNESS**2)
print(f"bending stress at x = {SECTION_X}: {bending:.1f} MPa, by hand {by_hand:.1f} MPa")

print(f"largest von Mises stress: {mises.max():.0f} MPa, at x = {x[mises.argmax()]:.0f}")
print(f"largest deflection: {-results['DISP'][:, 2].min():.3f} mm")
