export { improve } from './improve/improve.js';
