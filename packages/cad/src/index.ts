/**
 * STEP and IGES to named surfaces, by Open CASCADE.
 * @module
 */
export {};
