import type { ProjectorSettings } from '@counterfoil/hosting';

export const settings: ProjectorSettings = { projection: 'balances', consumerGroup: 'project-balances' };
