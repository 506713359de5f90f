export const bankTabs = [
  ['bank', 'Matching'],
  ['bank/rules', 'Rules'],
  ['bank/accounts', 'Bank accounts'],
] as const;
