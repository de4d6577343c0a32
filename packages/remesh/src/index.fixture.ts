export * from './inner-structure.fixture.js';
