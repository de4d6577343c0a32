import { BufferAttribute, BufferGeometry, LineBasicMaterial, LineSegments } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { Lines, Scene } from '../scenes/scene.js';

export type DrawnLines = LineSegments<BufferGeometry, LineBasicMaterial> | LineSegments2;

const MARK_PIXELS = 2.5;
/** A bold line costs six triangles, and more of them than this would hide the model. They are then drawn as other lines are. */
const MAX_BOLD_LINES = 5000;

/** Some lines as an object within the unit ball. */
export function drawLines(
  { points, colour: color, isMark = false }: Lines,
  { centre, radius }: Scene['frame'],
): DrawnLines {
  const placed = Float32Array.from(points, (x, at) => (x - centre[at % 3]) / radius);
  const drawn =
    isMark && points.length <= 6 * MAX_BOLD_LINES
      ? new LineSegments2(
          new LineSegmentsGeometry().setPositions(placed),
          new LineMaterial({ color, linewidth: MARK_PIXELS, depthTest: false }),
        )
      : new LineSegments(
          new BufferGeometry().setAttribute('position', new BufferAttribute(placed, 3)),
          new LineBasicMaterial({ color }),
        );
  drawn.renderOrder = Number(isMark);
  return drawn;
}
