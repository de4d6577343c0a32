import { toTetMesh } from '@tetkit/core';
import { addLayers, type WallReport } from '@tetkit/layers';
import { finiteVolumeReport } from '@tetkit/quality';
import type { Settings } from '../pipelines/controls.js';
import { optionsLiteral } from '../scenes/code.js';
import type { Scene } from '../scenes/scene.js';
import type { Made, Operation } from './chain.js';
import { lengthOf, optional, positiveOf, rowsOf } from './values.js';

function describeWalls(walls: WallReport[]): Scene['facts'] {
  const area = walls.reduce((sum, wall) => sum + wall.area, 0);
  const covered = walls.reduce((sum, wall) => sum + wall.area * wall.coverage, 0);
  // Rounded down, so that 100% is all of it.
  return [['Walls under all layers', `${Math.floor((1000 * covered) / area + 1e-6) / 10}%`]];
}

/** The command line takes a comma for the end of a name, so such a patch goes by its number. */
function spelled(name: string, { mesh }: Made): string {
  if (!name.includes(',')) return name;
  const names = Object.entries(toTetMesh(mesh).boundary?.patchNames ?? {});
  return names.find(([, each]) => each === name)?.[0] ?? name;
}

export function layering(given: Made, settings: Settings): Operation | undefined {
  const layers = Number(settings.layers);
  if (layers === 0) return undefined;
  const walls = rowsOf(settings, 'walls').map(({ patch }) => spelled(patch, given));
  const options = {
    layers,
    firstLayer: optional(lengthOf, "the first layer's height", settings.first),
    growth: optional(positiveOf, 'the growth', settings.growth),
    layersOn: walls.length > 0 ? [...new Set(walls)] : undefined,
  };
  return {
    stage: 'growing layers',
    run(made, task) {
      const mesh = addLayers(toTetMesh(made.mesh), { ...options, ...task });
      const { nonOrthogonality } = finiteVolumeReport(mesh);
      const skew = `up to ${nonOrthogonality.max.toFixed(1)}°`;
      return { mesh, facts: [...describeWalls(mesh.walls), ['Non-orthogonality', skew]] };
    },
    name: 'layered',
    code: (from) => [`const layered = addLayers(${from}, ${optionsLiteral(options)});`],
    command: { verb: 'layers', flags: options },
  };
}
