import type { Surface } from '@tetkit/core';

/** A one-to-one map between a surface and the boundary of a meccano, by way of a place for each vertex. */
export interface Chart {
  surface: Surface;
  /** x, y, z of where each vertex of the surface is in the chart. */
  places: Float64Array;
  /** Where some points of the meccano's boundary are in the chart. */
  locate: (parameters: Float64Array) => Float64Array;
}
