/** Never run. The type check fails if `publish` refuses a message that it should take, or takes a wrong one. */
import type { BusinessClient, InboxMessage, TypedInboxMessage } from './business-client';

declare const client: BusinessClient;
declare const untyped: InboxMessage;
declare const typed: TypedInboxMessage;
declare const parsed: unknown;
declare const fields: Record<string, unknown>;
declare const name: string;
declare const side: 'sale' | 'purchase';

const names = { source: 'erp', id: '1' };
const data = { number: 'A-1', date: '2026-03-02', party: { name: 'Harbour Cafe' }, net: '1', gross: '1' };

export const taken = [
  client.publish(untyped),
  client.publish(typed),
  client.publish({ ...names, type: 'counterfoil.invoice', data: parsed }),
  client.publish({ ...names, type: 'counterfoil.invoice', data: fields }),
  client.publish({ ...names, type: name, data: { numbr: 1 } }),
  client.publish({ ...names, type: `counterfoil.${name}`, data: { numbr: 1 } }),
  client.publish({ ...names, type: 'counterfoil.invoice', data: { ...data, lines: [{ net: '1' }] } }),
  client.publish({ ...names, type: 'counterfoil.void', data: { kind: 'bill', number: 'A-1' } }),
  client.publish({ ...names, type: `counterfoil.einvoice.${side}`, data: '<Invoice/>' }),
  client.publish({ ...names, type: 'counterfoil.einvoice.sale', data_base64: 'PC8+' }),
];

export const refused = [
  // @ts-expect-error The type and the field are both mistyped.
  client.publish({ source: 'erp', id: '1', type: 'counterfoil.invoce', data: { numbr: 1 } }),
  // @ts-expect-error Only the type is mistyped.
  client.publish({ ...names, type: 'counterfoil.voids', data: { kind: 'bill', number: 'A-1' } }),
  // @ts-expect-error An optional field is mistyped.
  client.publish({ ...names, type: 'counterfoil.void', data: { kind: 'bill', number: 'A-1', reson: '' } }),
  // @ts-expect-error An amount is a string.
  client.publish({ ...names, type: 'counterfoil.invoice', data: { ...data, lines: [{ net: 1 }] } }),
  // @ts-expect-error The data is that of another type.
  client.publish({ ...names, type: 'counterfoil.invoice', data: { kind: 'bill', number: 'A-1' } }),
  // @ts-expect-error It has no data.
  client.publish({ ...names, type: 'counterfoil.invoice' }),
];
