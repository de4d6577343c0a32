"""Draws the results that run_guides.py has left in FOLDER: draw_guides.py FOLDER FIGURES [PICTURE…]."""
import gzip
import sys
from pathlib import Path

import matplotlib
import meshio
import numpy as np
import vtk
from matplotlib.cm import ScalarMappable
from matplotlib.collections import PolyCollection
from matplotlib.colors import ListedColormap, Normalize, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from PIL import Image
from vtk.util.numpy_support import vtk_to_numpy

sys.dont_write_bytecode = True
from render import render, skin_of

DOTS_PER_INCH = 100
GREY, RED, BLUE, ORANGE, YELLOW = map(to_rgb, ["#d3d7dd", "#e8412f", "#4a90e2", "#ff9f2e", "#f3e3a3"])
# Without its darkest ends, on which the edges would not show.
RAINBOW = ListedColormap(matplotlib.colormaps["turbo"](np.linspace(0.08, 0.95, 256)))
FRONT = (0.75, -1, 0.7)
matplotlib.rcParams.update({"font.size": 13, "axes.titlesize": 14, "legend.frameon": False})


def new_figure(width, height):
    return Figure((width / DOTS_PER_INCH, height / DOTS_PER_INCH), DOTS_PER_INCH)


def place(figure, image, left, bottom, title=None):
    """Puts a picture in a figure, pixel for pixel."""
    width, height = figure.bbox.size
    axes = figure.add_axes([left / width, bottom / height, image.width / width, image.height / height], title=title)
    axes.imshow(image)
    axes.axis("off")
    return axes


def add_key(axes, colours, **where):
    handles = [Patch(facecolor=colour, edgecolor="#555", label=name) for name, colour in colours.items()]
    where = where or {"loc": "upper center", "bbox_to_anchor": (0.5, 0.02), "ncol": len(handles)}
    axes.legend(handles=handles, handlelength=1, columnspacing=1, handletextpad=0.4, **where)


def add_scale(figure, box, colour_map, low, high, label, **more):
    """Draws the legend of a field. Returns the function from its values to colours."""
    scale = ScalarMappable(Normalize(low, high), colour_map)
    figure.colorbar(scale, figure.add_axes(box), label=label, **more)
    return scale.to_rgba


def overview(folder):
    """The damaged STL file of the bracket beside its mesh."""
    soup = meshio.read(folder / "my-bracket/bracket.stl")
    mesh = meshio.read(folder / "my-bracket/mesh.inp")
    tets = mesh.cells_dict["tetra10"][:, :4]
    outer = {frozenset(face) for face in skin_of(tets)[0]}
    patches = {"fixed": BLUE, "load": ORANGE, "boundary": GREY}
    nodes = {name: set(mesh.point_sets[name]) for name in patches}

    def colour_of(face):
        if frozenset(face) not in outer:
            return YELLOW
        return next(colour for name, colour in patches.items() if nodes[name].issuperset(face))

    def picture(cells, view):
        faces, _ = skin_of(cells)
        return render(mesh.points[faces], list(map(colour_of, faces)), view, size)

    size = (420, 340)
    figure = new_figure(1260, 420)
    corners = soup.points[soup.cells_dict["triangle"]].astype(float)
    damaged = render(corners, [GREY] * len(corners), FRONT, size, back_colour=RED)
    add_key(place(figure, damaged, 0, 45, "In: three overlapping parts"), {"holes and flipped triangles": RED})
    add_key(place(figure, picture(tets, FRONT), 420, 45, "Out: one solid, with named faces"), patches)
    half = tets[mesh.points[tets, 1].mean(axis=1) > -3]
    add_key(place(figure, picture(half, (-0.7, -1, 0.6)), 840, 45, "From behind, cut open"), {"tets": YELLOW})
    return figure


def calculix(folder):
    exaggeration = 30
    mesh = meshio.read(folder / "my-bracket/stress.vtu")
    tets = mesh.cells_dict["tetra10"]
    middles = {}
    for tet in tets:
        for middle, ends in zip(tet[4:], [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]):
            middles[frozenset(tet[list(ends)])] = middle
    # Each six-node face is drawn as four triangles, with only its own sides as lines.
    triangles, edges = [], []
    for a, b, c in skin_of(tets[:, :4])[0]:
        ab, bc, ca = (middles[frozenset(ends)] for ends in [(a, b), (b, c), (c, a)])
        triangles += [(a, ab, ca), (b, bc, ab), (c, ca, bc), (ab, bc, ca)]
        edges += [(False, True, True)] * 3 + [(False, False, False)]
    triangles = np.array(triangles)

    stress = mesh.point_data["von Mises"]
    moved = mesh.points + exaggeration * mesh.point_data["displacement"]
    figure = new_figure(860, 560)
    colour_map = add_scale(figure, [0.87, 0.12, 0.025, 0.76], RAINBOW, 0, stress.max(), "von Mises stress (MPa)")
    image = render(moved[triangles], stress[triangles], FRONT, (720, 520), edges, colour_map)
    place(figure, image, 10, 0, f"Displacements × {exaggeration}")
    return figure


def cut_polygons(grid, origin, normal):
    """A section through the cells of a grid in metres: the polygons in millimetres, and their cell data."""
    plane = vtk.vtkPlane()
    plane.SetOrigin(origin)
    plane.SetNormal(normal)
    cutter = vtk.vtkCutter()
    cutter.SetInputData(grid)
    cutter.SetCutFunction(plane)
    cutter.GenerateTrianglesOff()
    cutter.Update()
    return polygons_of(cutter.GetOutput()), cutter.GetOutput().GetCellData()


def polygons_of(surface):
    points = 1000 * vtk_to_numpy(surface.GetPoints().GetData())
    cells = surface.GetPolys()
    return np.split(points[vtk_to_numpy(cells.GetConnectivityArray())], vtk_to_numpy(cells.GetOffsetsArray())[1:-1])


def openfoam(folder):
    reader = vtk.vtkOpenFOAMReader()
    reader.SetFileName(str(folder / "my-vessel/case.foam"))
    reader.UpdateInformation()
    reader.EnableAllPatchArrays()
    reader.UpdateTimeStep(vtk_to_numpy(reader.GetTimeValues())[-1])
    grid, patches = reader.GetOutput().GetBlock(0), reader.GetOutput().GetBlock(1)
    names = [patches.GetMetaData(n).Get(patches.NAME()) for n in range(patches.GetNumberOfBlocks())]
    inlet = polygons_of(patches.GetBlock(names.index("inlet")))
    section, data = cut_polygons(grid, (0, 0, 1e-6), (0, 0, 1))
    speed = np.linalg.norm(vtk_to_numpy(data.GetArray("U")), axis=1)

    figure = new_figure(1100, 680)
    colours = add_scale(figure, [0.12, 0.86, 0.4, 0.03], RAINBOW, 0, speed.max(), "speed (m/s)", orientation="horizontal")(speed)

    def draw(box, polygons, plane, fill, line_width, **settings):
        axes = figure.add_axes(box, aspect="equal", **settings)
        outlines = [polygon[:, plane] for polygon in polygons]
        axes.add_collection(PolyCollection(outlines, facecolors=fill, edgecolors="#222" if line_width else fill, linewidths=line_width or 0.3))
        return axes

    whole = draw([0.03, 0.58, 0.94, 0.4], section, [0, 1], colours, 0, xlim=(0, 42), ylim=(-2.3, 7.8), xlabel="x (mm)", yticks=[], zorder=-1)
    whole.spines[["left", "right", "top"]].set_visible(False)
    fills = [ORANGE if len(polygon) == 4 else GREY for polygon in inlet]
    draw([0.03, 0.02, 0.28, 0.41], inlet, [1, 2], fills, 0.4, xlim=(-2.1, 2.1), ylim=(-2.1, 2.1), title="The inlet, with three layers").axis("off")
    draw([0.35, 0.02, 0.62, 0.41], section, [0, 1], colours, 0.3, xlim=(18, 28), ylim=(-2.1, 2.1), title="The cells in the narrowing").axis("off")
    return figure


def scan(folder):
    tissues = {"bone": "#d9c7a0", "enamel": "#bfe0f2", "dentine": "#f5b04c", "pulp": "#d9484f"}
    palette = np.array([to_rgb(colour) for colour in ["white", *tissues.values()]])
    header, packed = (folder / "my-tooth/tooth.seg.nrrd").read_bytes().split(b"\n\n", 1)
    sizes = next(line for line in header.split(b"\n") if line.startswith(b"sizes:")).split()[1:]
    voxels = np.frombuffer(gzip.decompress(packed), np.uint8).reshape([int(size) for size in reversed(sizes)])

    mesh = meshio.read(folder / "my-tooth/tooth.vtu")
    tets, materials = mesh.cells_dict["tetra"], mesh.cell_data_dict["material"]["tetra"]

    def picture(is_shown):
        faces, owners = skin_of(tets[is_shown])
        return render(mesh.points[faces], palette[materials[is_shown][owners]], (0.45, -1, 0.35), (400, 480))

    figure = new_figure(1160, 560)
    axes = figure.add_axes([0.02, 45 / 560, 0.28, 480 / 560], title="A slice of the scan")
    axes.imshow(voxels[:, len(voxels[0]) // 2], ListedColormap(palette), vmin=0, vmax=4, origin="lower",
                extent=(-8, 8, -14, 8.4), interpolation="nearest")
    axes.set_anchor("N")
    axes.axis("off")
    is_behind = mesh.points[tets, 1].mean(axis=1) > 0
    add_key(place(figure, picture(is_behind), 360, 45, "The mesh, cut open"), tissues)
    place(figure, picture(materials != 1), 760, 45, "The mesh without the bone")
    return figure


def soft_body(folder):
    frames = {int(path.stem.split("-")[1]): Image.open(path) for path in (folder / "my-cactus").glob("frame-*.png")}
    width, height = 300, 343
    figure = new_figure(width * len(frames), height + 30)
    for n, frame in enumerate(sorted(frames)):
        place(figure, frames[frame].resize((width, height), Image.LANCZOS), n * width, 0, f"{frame / 60:.1f} s")
    return figure


def python(folder):
    mesh = meshio.read(folder / "my-pipe/heat.vtu")
    tets, temperature = mesh.cells_dict["tetra"], mesh.point_data["temperature"]
    x, y, _ = mesh.points[tets].mean(axis=1).T
    faces, _ = skin_of(tets[(x < 0) | (y > 0)])
    figure = new_figure(1100, 440)
    colour_map = add_scale(figure, [0.46, 0.15, 0.016, 0.75], "plasma", 20, 100, None)
    place(figure, render(mesh.points[faces], temperature[faces], (0.8, -1, 1), (490, 420), True, colour_map), 0, 10)

    axes = figure.add_axes([0.6, 0.15, 0.38, 0.75], xlabel="radius (mm)", ylabel="temperature (°C)", ylim=(20, 100))
    radii = np.linspace(10, 25)
    axes.plot(np.hypot(*mesh.points[:, :2].T), temperature, ".", color=ORANGE, label="nodes")
    axes.plot(radii, 100 - 80 * np.log(radii / 10) / np.log(2.5), "k", linewidth=1, label="exact")
    axes.legend()
    return figure


PICTURES = {"overview": overview, "calculix": calculix, "openfoam": openfoam, "scan": scan, "soft-body": soft_body, "python": python}

if __name__ == "__main__":
    for name in sys.argv[3:] or PICTURES:
        figure = PICTURES[name](Path(sys.argv[1]))
        figure.savefig(Path(sys.argv[2]) / f"guide-{name}.jpg", pil_kwargs={"quality": 82, "optimize": True})
