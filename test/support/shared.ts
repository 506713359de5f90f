import { resolve } from 'node:path';

/** Public test data, which is kept outside the project. */
export const sharedPath = (path) => resolve(process.env.COUNTERFOIL_SHARED ?? '../shared', path);
