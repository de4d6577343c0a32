// The fixtures that other packages' tests share, as `@tetkit/fem/fixtures`.
export * from './meshes.fixture.js';
