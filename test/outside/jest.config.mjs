// Tests against programs that `.ci/run` does not install. Each has a command of its own.
import dashboard from '../dashboard/jest.config.mjs';

export default { ...dashboard, roots: ['test/outside'], testTimeout: 900_000 };
