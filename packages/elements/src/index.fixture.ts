// The fixtures that other packages' tests share, as `@tetkit/elements/fixtures`.
export * from './spans.fixture.js';
