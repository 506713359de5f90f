export const chartTabs = [
  ['chart', 'Accounts'],
  ['chart/units', 'Units'],
] as const;

export const closingTabs = [
  ['closing', 'Locks'],
  ['closing/revaluations', 'Revaluation'],
] as const;

export const draftTabs = [
  ['drafts', 'Drafts'],
  ['drafts/blueprints', 'Blueprints'],
] as const;
