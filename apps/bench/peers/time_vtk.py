"""Times VTK's splitting and contouring of a mesh on one thread: time_vtk.py FILE LEVEL REPEATS."""
import statistics
import sys
import time

import vtk

path, level, repeats = sys.argv[1], float(sys.argv[2]), int(sys.argv[3])
vtk.vtkSMPTools.Initialize(1)
reader = vtk.vtkXMLUnstructuredGridReader()
reader.SetFileName(path)
reader.Update()
grid = reader.GetOutput()
grid.GetPointData().SetActiveScalars("wave")


def contour():
    job = vtk.vtkContourGrid()
    job.SetValue(0, level)
    job.ComputeNormalsOff()
    return job


def seconds(job):
    job.SetInputData(grid)
    start = time.perf_counter()
    job.Update()
    return time.perf_counter() - start


for name, make in (("split", vtk.vtkDataSetTriangleFilter), ("iso", contour)):
    print(name, statistics.median(seconds(make()) for _ in range(repeats)))
