import base from './jest.config.mjs';

export default {
  ...base,
  roots: ['test/conformance'],
  testPathIgnorePatterns: [],
  testTimeout: 600_000,
  verbose: true,
};
