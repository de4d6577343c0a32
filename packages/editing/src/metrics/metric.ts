/**
 * Says what a good shape and a good length are. Every operation rates its result by the editor's
 * metric, so one set of operations serves all metrics.
 */
export interface Metric {
  /**
   * The rating of the tet on four of some points: 0 if it is flat, and up to about 1 if it is as it should
   * be. The sign must be that of the tet's volume, exactly, because a positive rating is what proves an edit sound.
   */
  rate: (points: Float64Array, a: number, b: number, c: number, d: number) => number;
  /** The square of the length of an edge, as this metric sees it. */
  squaredLength: (points: Float64Array, a: number, b: number) => number;
}
