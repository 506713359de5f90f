import base from '../../../jest.config.mjs';

export default {
  ...base,
  rootDir: '../../..',
  roots: ['test/compatibility/recording'],
  testMatch: ['**/*.record.ts'],
  testTimeout: 600_000,
  maxWorkers: 1,
};
