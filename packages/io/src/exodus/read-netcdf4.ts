import type { NumericArray } from '@tetkit/core';
import { Dataset } from 'h5wasm';
import { numbersOf, withHdf5File } from '../bytes/hdf5.js';
import type { Spend } from '../bytes/inflate.js';
import type { Netcdf, NetcdfVariable } from './read-netcdf.js';

/* netCDF-4 is an HDF5 file with a dataset for each variable, so this module too is only ever imported on demand. */

/** The variables that a mesh is made of. The others, and those that stand for dimensions, are not read. */
const NEEDED =
  /^(coord[xyz]?$|connect\d|vals_(nod|elem)_var|name_(nod|elem)_var|(eb|ss|ns|els)_(prop|names)|(elem|side)_ss|node_ns|elem_els)/;
/** The attributes that say what a variable holds. */
const ATTRIBUTES = ['elem_type', 'name'];

/** Text is an array of single bytes, which h5wasm decodes one by one as Windows-1252. This undoes that. */
function bytesOfCharacters(dataset: Dataset, spend: Spend): Uint8Array {
  spend((dataset.shape ?? []).reduce((count, length) => count * length, dataset.metadata.size));
  const decoded = new TextDecoder('windows-1252').decode(
    new Uint8Array(256).map((_, byte) => byte),
  );
  return Uint8Array.from(dataset.value as string[], (character) => decoded.indexOf(character));
}

function variableOf(name: string, dataset: Dataset, spend: Spend): NetcdfVariable | undefined {
  const hasRecords = name.startsWith('vals_');
  const [first = 0, ...rest] = dataset.shape ?? [];
  if (first === 0) return undefined;
  const isText = name.includes('name');
  const values: NumericArray = isText
    ? bytesOfCharacters(dataset, spend)
    : numbersOf(dataset, spend, hasRecords ? first - 1 : undefined);
  const { attrs } = dataset;
  const texts = ATTRIBUTES.flatMap((key): [string, string][] => {
    const value = Object.hasOwn(attrs, key) ? attrs[key].value : undefined;
    return typeof value === 'string' ? [[key, value.trim()]] : [];
  });
  return {
    shape: hasRecords ? rest : [first, ...rest],
    attributes: new Map(texts),
    read: () => values,
  };
}

/** The variables of an Exodus file in netCDF-4. `spend` is told of each array that is read. */
export function readNetcdf4(bytes: Uint8Array, spend: Spend): Promise<Netcdf> {
  return withHdf5File(bytes, (file) => {
    const variables = new Map<string, NetcdfVariable>();
    let records = 0;
    for (const name of file.keys().filter((key) => NEEDED.test(key))) {
      const dataset = file.get(name);
      if (!(dataset instanceof Dataset)) continue;
      if (name.startsWith('vals_')) records = Math.max(records, dataset.shape?.[0] ?? 0);
      const variable = variableOf(name, dataset, spend);
      if (variable) variables.set(name, variable);
    }
    return { variables, records };
  });
}
