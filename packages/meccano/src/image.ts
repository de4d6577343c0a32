import type { TetMesh } from '@tetkit/core';
import { crossOf, Growable } from '@tetkit/core/internal';
import { buildBvh, closestPoint, type Bvh } from '@tetkit/surface';
import type { Bisection } from './bisection.js';
import type { Chart } from './chart.js';

/** The bisected meccano at one moment, carried into the solid. */
export interface Image extends TetMesh {
  /** x, y, z of each point in the meccano. */
  parameters: Float64Array;
  /** Three vertices for each boundary face. */
  faces: Int32Array;
  /** The tet of each boundary face. */
  tetOfFace: Int32Array;
}

/**
 * Carries the vertices of a bisection into the solid. One on the boundary goes to the surface, by the
 * inverse of the parametrisation. An inner one starts between the images of the ends of the edge that it halves.
 */
export class Mapper {
  private readonly chart: Chart;
  /** The surface's triangles, as they lie in the chart. */
  private readonly tree: Bvh;
  private readonly bisection: Bisection;
  /** The images so far. */
  private readonly points = new Growable(Float64Array);
  /** The corners of a triangle in the chart, and a point in it. */
  private readonly fourPoints = new Float64Array(12);
  private readonly normal = new Float64Array(3);

  constructor(chart: Chart, bisection: Bisection) {
    this.chart = chart;
    this.tree = buildBvh({ points: chart.places, triangles: chart.surface.triangles });
    this.bisection = bisection;
  }

  /** Maps the vertices that are new. The result's points are a view: where they are moved to is kept for the next call. */
  update(): Image {
    const { bisection, points } = this;
    const parameters = bisection.points.data.slice(0, bisection.points.length);
    const tets = bisection.positiveTets();
    const { faces, tetOfFace } = bisection.boundary();
    const onBoundary = new Uint8Array(parameters.length / 3);
    for (const v of faces) onBoundary[v] = 1;
    for (let v = points.length / 3; v < onBoundary.length; v++) {
      const place = parameters.subarray(3 * v, 3 * v + 3);
      points.append(
        onBoundary[v] ? this.toSurface(this.chart.locate(place)) : this.toInside(v, place),
      );
    }
    return {
      points: points.data.subarray(0, points.length),
      tets,
      parameters,
      faces,
      tetOfFace,
    };
  }

  private toInside(v: number, place: Float64Array): ArrayLike<number> {
    const { firstMidpoint, halved } = this.bisection;
    // An inner corner of the frame halves no edge, and the cuboids are in the solid's coordinates.
    if (v < firstMidpoint) return place;
    const { data } = this.points;
    const a = 3 * halved.lowEnd(v - firstMidpoint);
    const b = 3 * halved.highEnd(v - firstMidpoint);
    return [0, 1, 2].map((k) => (data[a + k] + data[b + k]) / 2);
  }

  /** The point of the surface with the same barycentric coordinates as a place has in its triangle in the chart. */
  private toSurface(place: Float64Array): ArrayLike<number> {
    const { fourPoints, normal } = this;
    const { places, surface } = this.chart;
    const { points, triangles } = surface;
    const { triangle, point } = closestPoint(this.tree, place[0], place[1], place[2]);
    const corners = triangles.subarray(3 * triangle, 3 * triangle + 3);
    for (const [k, v] of corners.entries()) {
      fourPoints.set(places.subarray(3 * v, 3 * v + 3), 3 * k);
    }
    fourPoints.set(point, 9);
    // A corner's weight is the area opposite it. None is 0, so that a triangle that is mapped to a point gives its centroid.
    const weights = [0, 1, 2].map(
      (k) => crossOf(fourPoints, 3, (k + 1) % 3, (k + 2) % 3, normal) + Number.MIN_VALUE,
    );
    const total = weights[0] + weights[1] + weights[2];
    return [0, 1, 2].map((axis) =>
      weights.reduce((sum, weight, k) => sum + (weight / total) * points[3 * corners[k] + axis], 0),
    );
  }
}
