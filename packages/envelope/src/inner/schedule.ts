/** The thresholds of keeping regions, sheets, curves and points. Lengths are multiples of the tolerance unless they say otherwise. */
export const INNER = {
  /** A face lies on the soup if it is within this many snapping distances. Snapping, and then collapsing specks, may have moved it so far. */
  onSoupSnaps: 8,
  /** A sheet that ends on another surface is made to reach this far past it. Simplifying moves both, and must not open a gap. */
  overshoot: 3,
  /** A piece of a sheet that is narrower than this, and ends freely, is only what reaches past another surface. */
  widestFin: 5,
  /** A region is merged with a neighbour if its mean thickness is under this. It is a gap between two copies of one surface. */
  thinnestRegion: 0.4,
  /** A thin region goes to the first of the neighbours that share at least this part of the largest shared area, so that a slab goes to one side throughout. */
  sharedArea: 0.6,
  /** A thin region with over this share of its area in the open is a film, and no gap. */
  filmShare: 0.75,
  /** A point or a curve is taken to be on a wall that is this near. Simplifying has used up to 0.75. */
  onWall: 0.95,
  /** It takes the place of a vertex or an edge of that wall that is this near. Splitting beside it would leave a sliver. */
  takeover: 0.25,
  /** A curve is traced through the vertices and edges that are this near. */
  tracing: 0.02,
  /** A point of a polyline stays a vertex if both its segments are this many target lengths long. Nearer points only sample a smooth curve. */
  cornerSpacing: 0.3,
} as const;
