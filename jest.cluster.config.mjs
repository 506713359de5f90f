import base from './jest.config.mjs';

export default {
  ...base,
  roots: ['test/cluster'],
  testPathIgnorePatterns: [],
  testTimeout: 240_000,
  // Each file starts servers of its own.
  maxWorkers: 1,
  verbose: true,
};
