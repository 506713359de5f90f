import { join } from 'node:path';

/** The build puts it beside the bundle. */
export const dashboardFolder = join(__dirname, 'dashboard');

/** A fragment is never sent, so no proxy can log the code. */
export function signInLink(url: string, code: string): string {
  return `${url.replace(/\/+$/, '')}/#code=${code}`;
}
