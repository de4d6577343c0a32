import { IntList } from '@tetkit/core/internal';
import { trianglesWithin } from '@tetkit/surface';
import type { GapSetting } from './close-gaps.js';
import { centroidOf, thicknessOf, twiceAreaOf } from './tet-geometry.js';

/** Only tets under this many tolerances thick may change their label. That is as far as simplifying moves a surface beside another. */
const THIN = 0.3;
/** A new label must take away this share of the tet's surface from the walls, so that rounding cannot make two changes undo each other. */
const LEAST_GAIN = 0.01;

/** The thin tets that are near the surfaces of two inputs. */
function findThinTets({ job, editor, soup, near }: GapSetting): Set<number> {
  const centroid = new Float64Array(3);
  const nearby = new IntList();
  const partAt = (n: number): number =>
    job.sheets[soup.patches[near.bvh.order[nearby.data[n]]]].part;
  const thin = new Set<number>();
  for (let t = 0; t < editor.mesh.slots; t++) {
    if (!editor.mesh.isSolid(t)) continue;
    const thickness = thicknessOf(editor, t);
    if (thickness > THIN * job.tolerances.most) continue;
    centroidOf(editor, t, centroid);
    const reach = THIN * job.tolerances.at(centroid, 0);
    if (thickness > reach) continue;
    trianglesWithin(near.bvh, centroid, 0, reach, nearby);
    for (let n = 1; n < nearby.length; n++) if (partAt(n) !== partAt(0)) thin.add(t);
  }
  return thin;
}

/** The label that leaves least wall round a tet, if the walls that it makes are within the tolerance; or else the tet's own. */
function bestLabel({ editor, leeway }: GapSetting, t: number): number {
  const { mesh } = editor;
  const faces = [4 * t, 4 * t + 1, 4 * t + 2, 4 * t + 3];
  const across = faces.map((h) => mesh.labels[mesh.opposite[h] >> 2]);
  const own = mesh.labels[t];
  if (across.every((label) => label === own)) return own;
  const areas = faces.map((h) => twiceAreaOf(editor, h));
  const areaWith = (label: number): number =>
    areas.reduce((sum, area, k) => (across[k] === label ? sum + area : sum), 0);
  const best = across.reduce((a, b) => (areaWith(b) > areaWith(a) ? b : a));
  const total = areas.reduce((a, b) => a + b);
  if (areaWith(best) - areaWith(own) < LEAST_GAIN * total) return own;
  return faces.every((h, k) => across[k] !== own || leeway.admits(mesh, h)) ? best : own;
}

/**
 * Where three surfaces meet along one curve with different corners, as a bolt, its nut and its hole do, they leave fins and
 * specks of one material in another. Each thin tet there takes the label that leaves least wall, until none changes.
 * @param classified - The labels before they were tidied and gaps were closed.
 */
export function smoothContacts(setting: GapSetting, classified: Int32Array): void {
  if (setting.job.parts.length === 1) return;
  const { labels, opposite } = setting.editor.mesh;
  const thin = findThinTets(setting);
  // A tet that was relabelled to close a gap can run on past its mouth, as a film along a shaft.
  for (const [t, label] of classified.entries()) if (labels[t] !== label) thin.add(t);
  const queue = [...thin];
  for (const t of queue) {
    const label = bestLabel(setting, t);
    if (label === labels[t]) continue;
    labels[t] = label;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      if (thin.has(opposite[h] >> 2)) queue.push(opposite[h] >> 2);
    }
  }
}
