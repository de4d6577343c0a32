/** Turns six times a tet's volume, over the sum of its squared edges to the power 1.5, into 1 for a regular tet. */
export const VOLUME_LENGTH = /* @__PURE__ */ Math.sqrt(3) * 12;
