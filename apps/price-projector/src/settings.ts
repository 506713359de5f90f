import type { ProjectorSettings } from '@counterfoil/hosting';

export const settings: ProjectorSettings = { projection: 'prices', consumerGroup: 'project-prices' };
