"""Has VTK and pydicom write files for tetkit to read: write_inputs.py FOLDER.

Prints a JSON list that has, for each file or folder, what its writer holds to be in it.
"""
import itertools
import json
import os
import sys

import numpy as np
import pydicom
import vtk
from pydicom import uid
from vtk.util.numpy_support import numpy_to_vtk, vtk_to_numpy

os.chdir(sys.argv[1])
RANDOM = np.random.default_rng(1)
SHAPE = (41, 30, 7)
CORNERS = [list(corner) for corner in itertools.product(*[(0, size - 1) for size in SHAPE])]


def add_array(data, name, values):
    array = numpy_to_vtk(values, deep=True)
    array.SetName(name)
    data.AddArray(array)


def poly_data():
    """A vertex, a line, polygons and a strip of one triangle, with arrays longer than a compressed block."""
    sphere = vtk.vtkSphereSource()
    sphere.SetCenter(1, -20, 300)
    sphere.SetThetaResolution(60)
    sphere.SetPhiResolution(60)
    sphere.Update()
    data = sphere.GetOutput()
    for setter, nodes in ((data.SetVerts, [5]), (data.SetLines, [0, 1]), (data.SetStrips, [2, 3, 4])):
        cells = vtk.vtkCellArray()
        cells.InsertNextCell(len(nodes), nodes)
        setter(cells)
    data.GetPolys().InsertNextCell(5, [9, 8, 7, 6, 5])
    add_array(data.GetPointData(), "pressure", RANDOM.normal(size=data.GetNumberOfPoints()))
    add_array(data.GetCellData(), "ModelFaceID", RANDOM.integers(1, 9, data.GetNumberOfCells(), dtype="i4"))
    return data


def vtp_files():
    data = poly_data()
    cells = [[ids.GetId(k) for k in range(ids.GetNumberOfIds())]
             for ids in (data.GetCell(cell).GetPointIds() for cell in range(data.GetNumberOfCells()))]
    facts = {
        "points": vtk_to_numpy(data.GetPoints().GetData()).ravel().tolist(),
        "cells": [node for cell in cells for node in cell],
        "labels": vtk_to_numpy(data.GetCellData().GetArray("ModelFaceID")).tolist(),
        "pressure": vtk_to_numpy(data.GetPointData().GetArray("pressure")).tolist(),
    }
    binary = itertools.product(("Binary", "Base64", "Raw"), ("None", "ZLib", "LZ4", "LZMA"), ("UInt32", "UInt64"))
    names = []
    for mode, compressor, header in [("Ascii", "None", "UInt32"), *binary]:
        writer = vtk.vtkXMLPolyDataWriter()
        writer.SetInputData(data)
        getattr(writer, "SetDataModeTo" + (mode if mode in ("Ascii", "Binary") else "Appended"))()
        writer.SetEncodeAppendedData(mode == "Base64")
        getattr(writer, "SetCompressorTypeTo" + compressor)()
        getattr(writer, "SetHeaderTypeTo" + header)()
        if header == "UInt64":
            writer.SetByteOrderToBigEndian()
        names.append(f"{mode}-{compressor}-{header}.vtp".lower())
        writer.SetFileName(names[-1])
        writer.Write()
    yield {"peer": "VTK", "names": names, "mesh": facts}


def voxels(kind):
    """Runs and noise, indexed by k, j and i."""
    values = RANDOM.integers(-100 * (kind[0] != "u"), 100, SHAPE[::-1]) * RANDOM.integers(0, 2, (*SHAPE[:0:-1], 1))
    return (values / 8 if kind[0] == "f" else values).astype(kind)


def vtk_image(kind, origin):
    image = vtk.vtkImageData()
    image.SetDimensions(SHAPE)
    image.SetSpacing(0.5, 0.25, 2)
    image.SetOrigin(origin)
    values = voxels(kind).ravel()
    image.GetPointData().SetScalars(numpy_to_vtk(values, deep=True))
    places = [list(image.GetPoint(image.ComputePointId(corner))) for corner in CORNERS]
    return image, {"shape": SHAPE, "values": values.tolist(), "corners": CORNERS, "places": places}


def meta_images():
    for kind in ("u1", "i2", "u4", "f4", "f8"):
        image, facts = vtk_image(kind, (1.5, -20, 300))
        names = []
        for compressed, extension in itertools.product((False, True), ("mha", "mhd")):
            writer = vtk.vtkMetaImageWriter()
            writer.SetInputData(image)
            writer.SetCompression(compressed)
            names.append(f"{kind}{'-zlib' * compressed}.{extension}")
            writer.SetFileName(names[-1])
            writer.Write()
        yield {"peer": "VTK", "names": names, "image": facts}


def tiff_stacks():
    """TIFF holds no origin and no distance between pages, so the reader is told the spacing."""
    for kind in ("u1", "u2", "f4"):
        image, facts = vtk_image(kind, (0, 0, 0))
        names = []
        # VTK reports an error for LZW, and writes values that it does not read back itself.
        for compression in ("NoCompression", "PackBits", "Deflate"):
            writer = vtk.vtkTIFFWriter()
            writer.SetInputData(image)
            getattr(writer, "SetCompressionTo" + compression)()
            names.append(f"{kind}-{compression}.tif".lower())
            writer.SetFileName(names[-1])
            writer.Write()
        yield {"peer": "VTK", "names": names, "image": facts, "spacing": image.GetSpacing()}


def write_slice(path, stored, syntax, attributes):
    data = pydicom.Dataset()
    data.file_meta = pydicom.dataset.FileMetaDataset()
    data.file_meta.TransferSyntaxUID = uid.ExplicitVRLittleEndian if syntax == uid.RLELossless else syntax
    data.is_little_endian = syntax != uid.ExplicitVRBigEndian
    data.is_implicit_VR = syntax == uid.ImplicitVRLittleEndian
    data.update(dict(
        attributes, SOPClassUID=uid.CTImageStorage, SOPInstanceUID=uid.generate_uid(), SeriesInstanceUID="1.2.3",
        Rows=SHAPE[1], Columns=SHAPE[0], SamplesPerPixel=1, PhotometricInterpretation="MONOCHROME2",
        BitsAllocated=16, BitsStored=12, HighBit=11, PixelRepresentation=1))
    data.PixelData = stored.astype("<i2" if data.is_little_endian else ">i2").tobytes()
    data["PixelData"].VR = "OW"
    if syntax == uid.RLELossless:
        data.compress(syntax, stored, encoding_plugin="pydicom")
    data.save_as(path, write_like_original=False)


def dicom_series():
    """An oblique series whose names and instance numbers are shuffled."""
    stored = voxels("i2")
    along_row, along_column, first = np.array([0.6, 0.8, 0]), np.array([-0.48, 0.36, 0.8]), np.array([1.5, -20, 300])
    step = 2.5 * np.cross(along_row, along_column)
    syntaxes = {"implicit": uid.ImplicitVRLittleEndian, "explicit": uid.ExplicitVRLittleEndian, "rle": uid.RLELossless,
                "big-endian": uid.ExplicitVRBigEndian, "deflated": uid.DeflatedExplicitVRLittleEndian}
    for name, syntax in syntaxes.items():
        os.makedirs(f"dicom-{name}", exist_ok=True)
        for k, number in enumerate(RANDOM.permutation(SHAPE[2]).tolist()):
            write_slice(f"dicom-{name}/IM{number}", stored[k], syntax, dict(
                InstanceNumber=number, ImagePositionPatient=(first + k * step).round(6).tolist(),
                ImageOrientationPatient=[*along_row, *along_column], PixelSpacing=[0.25, 0.5],
                RescaleSlope=2, RescaleIntercept=-1024))
    places = [(first + 0.5 * i * along_row + 0.25 * j * along_column + k * step).tolist() for i, j, k in CORNERS]
    facts = {"shape": SHAPE, "values": (2 * stored - 1024).ravel().tolist(), "corners": CORNERS, "places": places}
    yield {"peer": "pydicom", "names": [f"dicom-{name}" for name in syntaxes], "image": facts}


print(json.dumps([*vtp_files(), *meta_images(), *tiff_stacks(), *dicom_series()]))
