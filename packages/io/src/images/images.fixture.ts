export const VALUES = [1, -2, 3, 400, 5, 6];
export const ROWS = [0, 2, 0, 10, -1, 0, 0, 20, 0, 0, 3, 30];

export function voxels(little) {
  const view = new DataView(new ArrayBuffer(12));
  VALUES.forEach((value, n) => view.setInt16(2 * n, value, little));
  return new Uint8Array(view.buffer);
}

export function nifti({
  version = 1,
  little = true,
  sizes = [3, 3, 2, 1],
  codes = [0, 1],
  scaling = [0, 0],
} = {}) {
  const wide = version === 2;
  const start = wide ? 544 : 352;
  const bytes = new Uint8Array(start + 12);
  const view = new DataView(bytes.buffer);
  const [real, step] = wide ? ['Float64', 8] : ['Float32', 4];
  const put = (type, width, offsets, values) =>
    values.forEach((value, n) =>
      view[`set${type}`](
        offsets[version - 1] + width * n,
        type === 'BigInt64' ? BigInt(value) : value,
        little,
      ),
    );
  put('Int32', 4, [0, 0], [start - 4]);
  put('Uint8', 1, [344, 4], [110, 43, 48 + version]);
  put('Int16', 2, [70, 12], [4]);
  put(wide ? 'BigInt64' : 'Int16', wide ? 8 : 2, [40, 16], sizes);
  put(real, step, [76, 104], [-1, 1, 2, 3]);
  put(wide ? 'BigInt64' : 'Float32', 0, [108, 168], [start]);
  put(real, step, [112, 176], scaling);
  put(wide ? 'Int32' : 'Int16', wide ? 4 : 2, [252, 344], codes);
  put(real, step, [256, 352], [0, 0, Math.SQRT1_2, 7, 8, 9, ...ROWS]);
  bytes.set(voxels(little), start);
  return bytes;
}

export const text = (words) => new TextEncoder().encode(words);
export const HEAD =
  'NRRD0004\n# made up\ntype: short\ndimension: 3\nsizes: 3 2 1\nspace directions: (0,-1,0) (2, 0, 0) (0,0,3)\nspace origin: (10,20,30)\n';
export const nrrd = (lines, data = []) =>
  Uint8Array.from([...text(`${HEAD}${lines}\n\n`), ...data]);

/** A NRRD file of 3×2×2 bytes that says nothing of space but `lines`. */
export const bare = (lines) =>
  text(
    `NRRD0004\ntype: uchar\ndimension: 3\nsizes: 3 2 2\nencoding: raw\n${lines}\n\n${'a'.repeat(12)}`,
  );

export const meta = (lines, data = [], source = 'LOCAL') =>
  Uint8Array.from([
    ...text(
      `ObjectType = Image\nNDims = 3\nTransformMatrix = 0 -1 0 1 0 0 0 0 1\nOffset = 10 20 30\nElementSpacing = 1 2 3\nDimSize = 3 2 1\nElementType = MET_SHORT\n${lines}\nElementDataFile = ${source}\n`,
    ),
    ...data,
  ]);
