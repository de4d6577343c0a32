/**
 * A node is enveloped if this share of each of its edges is inside the shape. The value is the paper's
 * (Bridson et al., section 6). With less, the cells at the node would be pressed flat when they are fitted.
 */
const INSIDE_SHARE = 0.25;

/** Whether enough of an edge is inside, going from a node that is. Depths are positive inside, and linear along the edge. */
export function isWellInside(depth: number, depthOfOtherEnd: number): boolean {
  const isTooShallow = depth < INSIDE_SHARE * (depth - depthOfOtherEnd);
  return !isTooShallow;
}
