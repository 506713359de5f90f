export const serviceNames = [
  'command',
  'report',
  'relay',
  'balance-projector',
  'price-projector',
  'document-projector',
] as const;
export type ServiceName = (typeof serviceNames)[number];
