import { boxDiagonal, type Box, type Vec3 } from '@tetkit/core';
import type { ImageInventory, MaterialInventory, MeshInventory } from '@tetkit/mesher';
import type { Summary } from './run.js';
import { count, figure } from './summaries.js';
import { printable } from './terminal.js';

/** The most shells and holes that are printed. `--json` has them all. */
const LONGEST_LIST = 10;
/** Coordinates are printed to this share of the diagonal. */
const PRECISION = 1e-6;

type PointPrinter = (point: Vec3) => string;

/** Prints points with the digits that tell places in a box apart, however far it is from the origin. */
function pointPrinter(box?: Box): PointPrinter {
  const diagonal = (box && boxDiagonal(box)) ?? 0;
  const step = 10 ** Math.floor(Math.log10(PRECISION * (diagonal || 1)));
  return (point) =>
    point.map((x) => Number((Math.round(x / step) * step).toPrecision(15)) + 0).join(',');
}

/** Rows under a heading, in columns; nothing if there are no rows. */
function table(heading: string[], rows: string[][], most = Infinity): string[] {
  if (rows.length === 0) return [];
  const shown = [heading, ...rows.slice(0, most)];
  const widths = heading.map((_, column) =>
    shown.reduce((widest, row) => Math.max(widest, row[column].length), 0),
  );
  const lines = shown.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
  return ['', ...lines, ...(rows.length > most ? [`and ${count(rows.length - most)} more`] : [])];
}

function labelColumns({
  number,
  name = '',
  count: members,
}: Omit<MaterialInventory, 'volume'>): string[] {
  return [String(number), printable(name), count(members)];
}

function materialTable(
  kind: string,
  members: string,
  materials: MaterialInventory[],
  at: PointPrinter,
): string[] {
  return table(
    [kind, 'name', members, 'volume', 'centre'],
    materials.map((material) => [
      ...labelColumns(material),
      figure(material.volume),
      at(material.centre),
    ]),
  );
}

function boundsLine(box: Box, at: PointPrinter): string {
  return `bounds ${at([box[0], box[1], box[2]])} to ${at([box[3], box[4], box[5]])}, diagonal ${figure(boxDiagonal(box))}`;
}

/** The patches and materials of a mesh. */
export function describeNames({ bounds, patches, materials }: MeshInventory): Summary {
  const at = pointPrinter(bounds);
  const direction = (normal: Vec3): string => normal.map((x) => Number(x.toFixed(3)) + 0).join(',');
  const patchRows = patches.map((patch) => [
    ...labelColumns(patch),
    figure(patch.area),
    at(patch.centre),
    direction(patch.normal),
  ]);
  return {
    figures: { patches, materials },
    lines: [
      ...table(['patch', 'name', 'faces', 'area', 'centre', 'mean normal'], patchRows),
      ...materialTable('material', 'cells', materials, at),
    ],
  };
}

/** The area and volume. Those of a surface are sums over its shells, so the words say where that is not its solid's. */
function measureLines({ kind, area, volume, shells, overlaps }: MeshInventory): string[] {
  const open = kind === 'surface' ? shells.filter((shell) => shell.volume === undefined).length : 0;
  if (kind === 'surface' && open === shells.length) {
    return [`area ${figure(area)}, no closed shell`];
  }
  if (open === 0 && !overlaps) return [`area ${figure(area)}, volume ${figure(volume)}`];
  const caveats = [
    ...(open > 0 ? [`leaves out ${count(open)} open ${open === 1 ? 'shell' : 'shells'}`] : []),
    ...(overlaps ? ['counts twice where shells overlap'] : []),
  ];
  return [
    `area ${figure(area)}, with any hidden faces`,
    `volume not known before meshing: the closed shells add up to ${figure(volume)}, which ${caveats.join(' and ')}`,
  ];
}

/** All that a mesh holds, but for its counts of cells. */
export function describeMesh(inventory: MeshInventory): Summary {
  const { bounds, defects, shells, holes, curves, fields, sets } = inventory;
  const at = pointPrinter(bounds);
  const lines = [
    ...(bounds ? [boundsLine(bounds, at)] : []),
    ...measureLines(inventory),
    ...(defects.length > 0 ? defects.map(({ message }) => `defect: ${message}`) : ['no defects']),
    ...table(
      ['shell', 'triangles', 'area', 'volume'],
      shells.map((shell, n) => [
        String(n + 1),
        count(shell.triangles),
        figure(shell.area),
        shell.volume === undefined ? 'open' : figure(shell.volume),
      ]),
      LONGEST_LIST,
    ),
    ...table(
      ['hole', 'edges', 'length', 'centre'],
      holes.map((hole, n) => [
        String(n + 1),
        count(hole.edges),
        figure(hole.length),
        at(hole.centre),
      ]),
      LONGEST_LIST,
    ),
    ...describeNames(inventory).lines,
    ...table(
      ['curve', 'name', 'lines', 'length', 'centre'],
      curves.map((curve) => [...labelColumns(curve), figure(curve.length), at(curve.centre)]),
    ),
    ...table(
      ['field', 'on', 'components', 'range'],
      fields.map(({ name, on, components, range }) => [
        printable(name),
        on,
        String(components),
        range?.map(figure).join(' to ') ?? 'none',
      ]),
    ),
    ...table(
      ['set', 'of', 'members'],
      sets.map((set) => [printable(set.name), set.on, count(set.count)]),
    ),
  ];
  return { figures: { ...inventory }, lines };
}

/** All that an image holds. */
export function describeImage(inventory: ImageInventory, path: string): Summary {
  const { kind, shape, spacing, bounds, range, labels } = inventory;
  const at = pointPrinter(bounds);
  const what = kind === 'grey' ? 'a grey image, which needs --iso' : 'a label map';
  const lines = [
    `${printable(path)}: ${what}; ${shape.join('×')} voxels of ${spacing.map(figure).join('×')}`,
    boundsLine(bounds, at),
    range ? `values ${range.map(figure).join(' to ')}` : 'no finite values',
    ...materialTable('label', 'voxels', labels, at),
  ];
  return { figures: { ...inventory }, lines };
}
