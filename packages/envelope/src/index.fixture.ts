// The fixtures that other packages' tests share, as `@tetkit/envelope/fixtures`.
export * from './broken.fixture.js';
export { mapTriangles, turned } from './soups.fixture.js';
