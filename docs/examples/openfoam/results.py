"""Compares the last solution of the case in this folder with Hagen and Poiseuille's law."""
import numpy as np
import vtk
from vtk.util.numpy_support import vtk_to_numpy

DENSITY, VISCOSITY = 1060, 3.5e-3
RADIUS, INLET_SPEED = 2e-3, 0.05

reader = vtk.vtkOpenFOAMReader()
reader.SetFileName("case.foam")
reader.UpdateInformation()
reader.UpdateTimeStep(vtk_to_numpy(reader.GetTimeValues())[-1])
centres = vtk.vtkCellCenters()
centres.SetInputData(reader.GetOutput().GetBlock(0))
centres.Update()
cells = centres.GetOutput()

x = vtk_to_numpy(cells.GetPoints().GetData())[:, 0]
pressure = DENSITY * vtk_to_numpy(cells.GetPointData().GetArray("p"))
speed = np.linalg.norm(vtk_to_numpy(cells.GetPointData().GetArray("U")), axis=1)

# Here the profile has developed from the flat one at the inlet, and does not yet feel the narrowing.
straight = (x > 0.010) & (x < 0.015)
gradient = -np.polyfit(x[straight], pressure[straight], 1)[0]
print(f"pressure gradient: {gradient:.0f} Pa/m, by hand {8 * VISCOSITY * INLET_SPEED / RADIUS**2:.0f} Pa/m")
print(f"speed on the axis: {speed[straight].max():.3f} m/s, by hand {2 * INLET_SPEED:.3f} m/s")
print(f"speed in the narrowing: {speed.max():.3f} m/s")
print(f"pressure drop: {pressure[x < 0.001].mean():.1f} Pa")
