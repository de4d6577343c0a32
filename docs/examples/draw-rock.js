// Draws docs/figures/rock-section.svg from two meshes of rock.obj: node docs/examples/draw-rock.js
import { readFileSync, writeFileSync } from 'node:fs';
import { toCurves } from '../../packages/core/dist/index.js';
import { readMesh } from '../../packages/io/dist/index.js';
import { tetrahedralize } from '../../packages/mesher/dist/index.js';
import { toSurface } from '../../packages/surface/dist/index.js';

/** The plane of the section. It lies just beside the well, which is at y = 5, and meets no vertex. */
const SECTION_Y = 5.001;
const PIXELS_PER_UNIT = 34;
const MATERIAL_COLOURS = { 1: '#d9c7a0', 2: '#b5cde0' };
const SHEET_COLOURS = { horizon: '#1d5fa8', fracture: '#c62828' };

/** The rows of a flat array. */
const rowsOf = (array, width) =>
  Array.from({ length: array.length / width }, (_, n) => [
    ...array.subarray(width * n, width * n + width),
  ]);

/** The x and z at which the edges of a tet or triangle cross the plane, in order round their centre. */
function sectionOf(corners) {
  const before = corners.filter(([, y]) => y < SECTION_Y);
  const behind = corners.filter(([, y]) => y >= SECTION_Y);
  const cuts = before.flatMap((a) =>
    behind.map((b) => {
      const share = (SECTION_Y - a[1]) / (b[1] - a[1]);
      return [0, 2].map((k) => a[k] + share * (b[k] - a[k]));
    }),
  );
  const mean = (k) => cuts.reduce((sum, cut) => sum + cut[k], 0) / cuts.length;
  const angleOf = ([x, z]) => Math.atan2(z - mean(1), x - mean(0));
  return cuts.toSorted((a, b) => angleOf(a) - angleOf(b));
}

const pixelOf = ([x, z]) => [x, 6 - z].map((length) => (PIXELS_PER_UNIT * length).toFixed(1));

const polygon = (places, style) =>
  places.length > 0 ? `<polygon points="${places.map(pixelOf).join(' ')}" ${style}/>` : '';

function label(text, place, colour) {
  const [x, y] = pixelOf(place);
  return `<text x="${x}" y="${y}" fill="${colour}" font-weight="bold">${text}</text>`;
}

/** The section of a mesh's tets, sheets and curves. */
function draw({ points, tets, materials, boundary, curves }) {
  const places = rowsOf(points, 3);
  const cornersOf = (cell) => cell.map((v) => places[v]);
  const solids = rowsOf(tets, 4).map((tet, t) => {
    const style = `fill="${MATERIAL_COLOURS[materials?.[t] ?? 1]}" stroke="#777" stroke-width="0.5"`;
    return polygon(sectionOf(cornersOf(tet)), style);
  });
  const sheets = rowsOf(boundary.triangles, 3).map((face, f) => {
    const colour = SHEET_COLOURS[boundary.patchNames[boundary.patches[f]]];
    return colour ? polygon(sectionOf(cornersOf(face)), `stroke="${colour}" stroke-width="3"`) : '';
  });
  const lines = rowsOf(curves?.lines ?? new Int32Array(), 2).map((line) => {
    const ends = cornersOf(line).map(([x, , z]) => [x, z]);
    return polygon(ends, 'stroke="#111" stroke-width="3"');
  });
  return [...solids, ...sheets, ...lines].join('');
}

const panel = (left, title, contents) =>
  `<g transform="translate(${left} 36)"><text y="-12">${title}</text>${contents}</g>`;

const file = readMesh(readFileSync(new URL('rock.obj', import.meta.url)), 'rock.obj');
const keeping = { regions: true, keepSheets: true, curves: toCurves(file) };
const plain = draw(tetrahedralize(toSurface(file), { size: 2 }));
const kept = draw(tetrahedralize(toSurface(file), { size: 2, ...keeping }));
const labels = [
  label('horizon', [0.3, 4.1], SHEET_COLOURS.horizon),
  label('fracture', [3.1, 1.2], SHEET_COLOURS.fracture),
  label('well', [7.2, 2.4], '#111'),
];

writeFileSync(
  new URL('../figures/rock-section.svg', import.meta.url),
  `<svg xmlns="http://www.w3.org/2000/svg" width="740" height="256" viewBox="0 0 740 256" font-family="sans-serif" font-size="14" stroke-linejoin="round">
<rect width="740" height="256" fill="white"/>
${panel(16, 'With no flags: two warnings', plain)}
${panel(384, 'With --regions --keep sheets,curves', kept + labels.join(''))}
</svg>
`,
);
