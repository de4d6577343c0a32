/** An operation that a trial may start with. */
export interface Remedy {
  operation:
    | 'tidy'
    | 'collapse'
    | 'collapseBack'
    | 'split'
    | 'insert'
    | 'removeEdge'
    | 'removeVertex'
    | 'removeFace'
    | 'shortEdge';
  /** Which edge, counted from the shortest; which corner or face; or which of the `SITES`. */
  choice: number;
}

/** Where an insertion may put its vertex. The last two are half an edge from the centroid, on either side of the widest face. */
export const SITES = { centroid: 0, circumcentre: 1, above: 2, below: 3 } as const;

function each(operation: Remedy['operation'], ...choices: number[]): Remedy[] {
  return choices.map((choice) => ({ operation, choice }));
}

function collapses(edge: number): Remedy[] {
  return [...each('collapse', edge), ...each('collapseBack', edge)];
}

/** The order of the remedies, which is that of their gains for the effort. */
function inOrder(splitsEarly: boolean): Remedy[] {
  const splitLongest = each('split', 5);
  return [
    ...each('tidy', 0),
    ...collapses(0),
    ...(splitsEarly ? splitLongest : []),
    ...each('insert', SITES.centroid, SITES.circumcentre),
    ...each('removeEdge', 5, 4),
    ...collapses(1),
    ...each('insert', SITES.above, SITES.below),
    ...each('removeEdge', 3),
    ...collapses(2),
    ...(splitsEarly ? [] : splitLongest),
    ...each('split', 4, 3),
    ...each('removeEdge', 2, 1, 0),
    ...collapses(3),
    ...each('removeVertex', 0, 1, 2, 3),
    ...each('removeFace', 0, 1, 2, 3),
    ...each('split', 2),
    ...each('shortEdge', 0),
  ];
}

/** What to try for a tet. */
export const REMEDIES = /* @__PURE__ */ inOrder(true);

/** The same for when tets are scarce: the longest edge is split late. */
export const THRIFTY_REMEDIES = /* @__PURE__ */ inOrder(false);

/** The first operations of the pairs that the very worst tets get. */
export const FIRST_OF_PAIR: Remedy[] = [
  ...each('split', 5, 4, 3, 2),
  ...collapses(0),
  ...collapses(1),
  ...each('removeEdge', 5, 4, 3),
  ...each('insert', SITES.centroid),
];

/** The second operations, each on the worst tet that the first leaves. */
export const SECOND_OF_PAIR: Remedy[] = [
  ...each('split', 5, 4),
  ...collapses(0),
  ...each('removeEdge', 5, 4),
  ...each('insert', SITES.centroid),
];
