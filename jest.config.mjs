const swc = {
  jsc: {
    parser: { syntax: 'typescript', decorators: true },
    transform: { legacyDecorator: true, useDefineForClassFields: false },
    target: 'es2022',
  },
};

export default {
  roots: ['apps', 'libs', 'test'],
  testMatch: ['**/*.spec.ts'],
  testPathIgnorePatterns: [
    '/node_modules/',
    '<rootDir>/test/(cluster|conformance|dashboard|failover|outside)/',
  ],
  transform: { '\\.ts$': ['@swc/jest', swc] },
  globalSetup: '<rootDir>/scripts/generate.mjs',
  setupFilesAfterEnv: ['<rootDir>/test/support/check-answers.ts'],
  testEnvironment: '<rootDir>/test/support/environment.mjs',
  testTimeout: 60_000,
  maxWorkers: 2,
  // Each spec leaves an async hook in its worker, which slows every promise of the next. A new worker has none.
  workerIdleMemoryLimit: '450MB',
};
