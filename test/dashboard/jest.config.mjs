import base from '../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../..',
  roots: ['test/dashboard'],
  testPathIgnorePatterns: [],
  testTimeout: 180_000,
  // Each file starts a server and a browser.
  maxWorkers: 1,
  verbose: true,
};
