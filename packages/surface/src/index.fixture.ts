// The fixtures that other packages' tests share, as `@tetkit/surface/fixtures`.
export * from './shapes.fixture.js';
export * from './distance.fixture.js';
