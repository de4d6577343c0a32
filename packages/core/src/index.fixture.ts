// The fixtures that other packages' tests share, as `@tetkit/core/fixtures`.
export * from './editable/editable.fixture.js';
export * from './mesh/hybrid-grid.fixture.js';
export * from './mesh/meshes.fixture.js';
export * from './mesh/rough-meshes.fixture.js';
export * from './pieces/pieces.fixture.js';
