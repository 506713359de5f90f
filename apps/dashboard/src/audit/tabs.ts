export const auditTabs = [
  ['audit', 'Event log'],
  ['audit/restated', 'Restated'],
  ['audit/exceptions', 'Exceptions'],
] as const;
