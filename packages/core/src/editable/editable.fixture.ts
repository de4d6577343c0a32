/** What is wrong with an editable mesh's combinatorics, whatever its geometry. */
export function combinatorialFaults(mesh) {
  const faults = [];
  const face = (h) => [0, 1, 2].map((k) => mesh.faceVertex(h, k));
  let live = 0;
  for (let t = 0; t < mesh.slots; t++) {
    if (mesh.marks[t] !== 0) faults.push(`tet ${t} is left marked`);
    if (mesh.tets[4 * t] === -2) continue;
    live++;
    for (let h = 4 * t; h < 4 * t + 4; h++) {
      const twin = mesh.opposite[h];
      const v = mesh.tets[h];
      const [a, b, c] = face(twin);
      if (mesh.opposite[twin] !== h || !`,${face(h)},${face(h)},`.includes(`,${c},${b},${a},`)) {
        faults.push(`half-face ${h} has the wrong twin`);
      }
      if (mesh.tags[h] !== mesh.tags[twin]) {
        faults.push(`half-face ${h} has another tag than its twin`);
      }
      if (
        v >= 0 &&
        (mesh.cornerOf(mesh.vertexTets[v], v) < 0 || mesh.tets[4 * mesh.vertexTets[v]] === -2)
      ) {
        faults.push(`vertex ${v} has lost its tet`);
      }
    }
  }
  return live === mesh.liveCount ? faults : [...faults, 'the count is wrong'];
}
