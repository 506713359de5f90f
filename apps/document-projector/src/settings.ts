import type { ProjectorSettings } from '@counterfoil/hosting';

export const settings: ProjectorSettings = { projection: 'records', consumerGroup: 'project-records' };
