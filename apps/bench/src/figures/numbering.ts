import { referenceCell, SOLIDS } from '@tetkit/elements';
import { COLOURS, figure, label, line } from './svg.js';

/** The numbers of the vertices, edges and faces of each reference cell. */
export function drawNumbering(): string {
  const panels = [0, 1, 2].flatMap((dimension) =>
    SOLIDS.map((cell) => {
      const { points, entities } = referenceCell(cell);
      const project = (corner: number): number[] => {
        const [x, y, z] = points.subarray(3 * corner, 3 * corner + 3);
        return [25 + 115 * x + 48 * y, 180 + 14 * x - 36 * y - 105 * z];
      };
      const middle = (corners: readonly number[]): number[] =>
        [0, 1].map(
          (k) => corners.reduce((sum, corner) => sum + project(corner)[k], 0) / corners.length,
        );
      return [
        label([105, 14], `${cell}: ${['vertices', 'edges', 'faces'][dimension]}`),
        ...entities
          .filter((entity) => entity.dimension === 1)
          .map(({ corners }) => line(corners.map(project), '#999')),
        ...entities
          .filter((entity) => entity.dimension === dimension)
          .flatMap(({ corners, index }) => [
            ...(dimension === 2
              ? corners.map((corner) =>
                  line(
                    [middle(corners), project(corner)],
                    COLOURS[2],
                    'opacity="0.25" stroke-dasharray="2 3"',
                  ),
                )
              : []),
            label(middle(corners), index, COLOURS[dimension]),
          ]),
      ];
    }),
  );
  return figure(panels, SOLIDS.length, [210, 210]);
}
