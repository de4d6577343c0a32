import { referenceCell, SOLIDS } from '@tetkit/elements';
import { COLOURS, figure, label, line } from './svg.js';

const ENTITY_NAMES = ['vertices', 'edges', 'faces'];

/** One reference cell, with the numbers of its entities of one dimension. */
function drawCell(cell: (typeof SOLIDS)[number], dimension: number): string[] {
  const { points, entities } = referenceCell(cell);
  const project = (corner: number): number[] => {
    const [x, y, z] = points.subarray(3 * corner, 3 * corner + 3);
    return [25 + 115 * x + 48 * y, 180 + 14 * x - 36 * y - 105 * z];
  };
  const middleOf = (corners: readonly number[]): number[] =>
    [0, 1].map(
      (k) => corners.reduce((sum, corner) => sum + project(corner)[k], 0) / corners.length,
    );
  const parts = [label([105, 14], `${cell}: ${ENTITY_NAMES[dimension]}`)];
  for (const { corners } of entities.filter((entity) => entity.dimension === 1)) {
    parts.push(line(corners.map(project), '#999'));
  }
  for (const { corners, index } of entities.filter((entity) => entity.dimension === dimension)) {
    const middle = middleOf(corners);
    if (dimension === 2) {
      // Dotted lines to its corners show which face a number is on.
      const dotted = 'opacity="0.25" stroke-dasharray="2 3"';
      parts.push(...corners.map((corner) => line([middle, project(corner)], COLOURS[2], dotted)));
    }
    parts.push(label(middle, index, COLOURS[dimension]));
  }
  return parts;
}

/** The numbers of the vertices, edges and faces of each reference cell. */
export function drawNumbering(): string {
  const panels = [0, 1, 2].flatMap((dimension) => SOLIDS.map((cell) => drawCell(cell, dimension)));
  return figure(panels, SOLIDS.length, [210, 210]);
}
