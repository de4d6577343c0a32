// The fixtures that other packages' tests share, as `@tetkit/fields/fixtures`.
export * from './images/images.fixture.js';
