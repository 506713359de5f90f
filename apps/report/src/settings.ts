import { join } from 'node:path';

/** The build puts the dashboard's files beside the bundle. */
export const dashboardFolder = join(__dirname, 'dashboard');
