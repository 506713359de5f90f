export const bankTabs = [
  ['bank', 'Matching'],
  ['bank/accounts', 'Bank accounts'],
] as const;
