// A tet's six edges are numbered 01, 02, 03, 12, 13, 23, so that edge `e` is opposite edge `5 - e`.

/** The lower corner of each edge of a tet. */
export const EDGE_STARTS: readonly number[] = [0, 0, 0, 1, 1, 2];

/** The higher corner of each edge of a tet. */
export const EDGE_ENDS: readonly number[] = [1, 2, 3, 2, 3, 3];
