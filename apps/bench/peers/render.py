"""Draws triangles with a depth buffer, so that the manual's pictures need no graphics card or display."""
import numpy as np
from PIL import Image

SUPERSAMPLING = 2
MARGIN = 0.03
EDGE_WIDTH = 0.45  # To either side, in pixels.
EDGE_DARKNESS = 0.5
LIGHT = np.array([-0.3, 0.45, 0.84])
TET_FACES = np.array([[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]])


def skin_of(tets):
    """The outer faces of some tets, facing outward, and the tet of each."""
    faces = tets[:, TET_FACES].reshape(-1, 3)
    _, first, counts = np.unique(np.sort(faces, axis=1), axis=0, return_index=True, return_counts=True)
    outer = first[counts == 1]
    return faces[outer], outer // 4


def project(corners, towards_eye, size):
    """Pixel coordinates and nearness, with z up, scaled so that the corners fill the picture."""
    out = np.array(towards_eye) / np.linalg.norm(towards_eye)
    right = np.cross([0, 0, 1], out)
    right /= np.linalg.norm(right)
    seen = corners @ np.array([right, np.cross(out, right), out]).T
    low, high = seen.min(axis=(0, 1)), seen.max(axis=(0, 1))
    scale = (1 - 2 * MARGIN) * min(size / (high - low)[:2])
    return (seen - (low + high) / 2) * scale + [*size / 2, 0]


def render(corners, colours, towards_eye, size, edges=True, colour_map=None, back_colour=None):
    """A picture of triangles, whose `corners` have the shape (n, 3, 3).

    `colours` has an RGB colour for each triangle or, with a `colour_map`, a value for each corner.
    `edges` says for each triangle, or for all, whether the side opposite each corner is drawn.
    """
    size = SUPERSAMPLING * np.array(size)
    seen = project(corners, towards_eye, size)
    edges = np.broadcast_to(edges, (len(seen), 3))
    picture = np.ones((size[1], size[0], 3))
    nearest = np.full(picture.shape[:2], -np.inf)
    for triangle, colour, is_drawn in zip(seen, colours, edges):
        normal = np.cross(triangle[1] - triangle[0], triangle[2] - triangle[0])
        if abs(normal[2]) < 1e-6:
            continue
        left, bottom = triangle[:, :2].min(axis=0).astype(int)
        right, top = triangle[:, :2].max(axis=0).astype(int) + 2
        rows, columns = np.mgrid[bottom:top, left:right].reshape(2, -1)
        to_weights = np.linalg.inv(np.column_stack([triangle[:, :2], np.ones(3)]))
        weights = np.column_stack([columns, rows, np.ones(len(rows))]) @ to_weights
        nearness = weights @ triangle[:, 2]
        is_seen = (weights.min(axis=1) >= -1e-9) & (nearness > nearest[rows, columns] + 1e-3)
        rows, columns, weights = rows[is_seen], columns[is_seen], weights[is_seen]
        nearest[rows, columns] = nearness[is_seen]

        if colour_map:
            colour = colour_map(weights @ colour)[:, :3]
        if back_colour is not None and normal[2] < 0:
            colour = back_colour
        light = 0.62 + 0.38 * abs(normal @ LIGHT) / np.linalg.norm(normal)
        distances = weights / np.linalg.norm(to_weights[:2], axis=0)
        is_on_edge = (distances[:, is_drawn] < EDGE_WIDTH * SUPERSAMPLING).any(axis=1)
        picture[rows, columns] = (light * np.where(is_on_edge, EDGE_DARKNESS, 1))[:, None] * colour
    image = Image.fromarray((255 * picture[::-1]).clip(0, 255).astype(np.uint8))
    return image.resize(tuple(size // SUPERSAMPLING), Image.LANCZOS)
