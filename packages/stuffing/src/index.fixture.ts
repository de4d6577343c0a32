// The fixtures that other packages' tests share, as `@tetkit/stuffing/fixtures`.
export * from './fields.fixture.js';
