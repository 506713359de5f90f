/** Filled in by the build, from package.json. */
declare const COUNTERFOIL_VERSION: string | undefined;

export const version = typeof COUNTERFOIL_VERSION === 'string' ? COUNTERFOIL_VERSION : 'unbuilt';
