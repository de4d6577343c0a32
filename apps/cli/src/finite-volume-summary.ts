import type { FiniteVolumeMeasures, MeasureSummary } from '@tetkit/quality';
import type { Summary } from './run.js';

/** The worst value of each measure that finite-volume solvers go by. */
export function describeFiniteVolume(report: FiniteVolumeMeasures<MeasureSummary>): Summary {
  const { nonOrthogonality, skewness, volumeRatio, cellAspectRatio } = report;
  return {
    figures: {
      maxNonOrthogonality: nonOrthogonality.max,
      maxSkewness: skewness.max,
      minVolumeRatio: volumeRatio.min,
      maxCellAspectRatio: cellAspectRatio.max,
    },
    lines: [
      `for finite volumes, at worst: non-orthogonality ${nonOrthogonality.max.toFixed(1)}°, skewness ${skewness.max.toFixed(2)}, ` +
        `volume ratio ${volumeRatio.min.toPrecision(2)}, aspect ratio ${cellAspectRatio.max.toFixed(1)}`,
    ],
  };
}
