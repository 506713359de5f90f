export const auditTabs = [
  ['audit', 'Event log'],
  ['audit/general-ledger', 'General ledger'],
  ['audit/sample', 'Sample'],
  ['audit/restated', 'Restated'],
  ['audit/exceptions', 'Exceptions'],
] as const;
