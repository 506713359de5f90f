import base from '../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../..',
  roots: ['test/failover'],
  testPathIgnorePatterns: [],
  // Other suites check the answers' shapes, which here would take time from the cluster.
  setupFilesAfterEnv: [],
  testTimeout: 900_000,
  maxWorkers: 1,
  verbose: true,
};
