import base from '../../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../../..',
  roots: ['test/compatibility/recording'],
  testMatch: ['**/*.record.ts'],
  // A release's answers are not checked against today's OpenAPI document.
  setupFilesAfterEnv: [],
  testTimeout: 600_000,
  maxWorkers: 1,
};
