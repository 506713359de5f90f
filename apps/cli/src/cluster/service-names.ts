export const serviceNames = ['command', 'report', 'relay', 'balance-projector', 'price-projector'] as const;
export type ServiceName = (typeof serviceNames)[number];
