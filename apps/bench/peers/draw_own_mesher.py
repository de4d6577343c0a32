"""Draws the picture of docs/guides/own-mesher.md from the file that its mesher writes.

    draw_own_mesher.py ring.vtu docs/figures/guide-own-mesher.jpg
"""
import sys

import meshio
import numpy as np
from PIL import Image

from render import render, skin_of

# By the field `origin`: a tet of the lattice, a warped one, and one from a stencil.
COLOURS = np.array([[0.83, 0.84, 0.87], [0.29, 0.56, 0.89], [1, 0.62, 0.18]])
TOWARDS_EYE = (-0.25, -0.8, 1)
WIDTH, HEIGHT = 560, 420

mesh = meshio.read(sys.argv[1])
tets = mesh.get_cells_type("tetra")
origins = mesh.get_cell_data("origin", "tetra").ravel()
is_below = mesh.points[tets].mean(axis=1)[:, 2] < 0

picture = Image.new("RGB", (2 * WIDTH, HEIGHT))
for panel, shown in enumerate([slice(None), is_below]):
    faces, parents = skin_of(tets[shown])
    colours = COLOURS[origins[shown][parents]]
    picture.paste(render(mesh.points[faces], colours, TOWARDS_EYE, (WIDTH, HEIGHT)), (panel * WIDTH, 0))
picture.save(sys.argv[2], quality=82, optimize=True)
