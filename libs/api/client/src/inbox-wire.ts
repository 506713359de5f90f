/** What the inbox takes and answers. */
import type { InboxMessageType, TypedInboxMessage } from '@counterfoil/contract';

export type {
  Accepted,
  InboxData,
  InboxMessageOf,
  InboxMessageType,
  RefusedMessage,
  TypedInboxMessage,
} from '@counterfoil/contract';

/** A message whose type is known only at run time, so that only the server checks it. */
export interface InboxMessage {
  source: string;
  id: string;
  type: string;
  /** An e-invoice is its XML as text, or goes in `data_base64`. */
  data?: unknown;
  data_base64?: string;
}

/**
 * What `publish` takes for a `type`. One that is spelled out must be known, and have its own data. An empty object
 * fits `Record<Type, true>` only if `Type` is open, such as `string` or `counterfoil.${string}`.
 */
export type PublishedMessage<Type extends string> =
  Record<never, never> extends Record<Type, true> ? InboxMessage & { type: Type } : TypedInboxMessage;

/** A known `type` with data of which the compiler knows no field, such as `unknown` or `Record<string, unknown>`. */
export type OpaqueMessage<Data> = InboxMessage & { type: InboxMessageType; data: Data } & ([
    keyof Data,
  ] extends [never]
    ? unknown
    : string extends keyof Data
      ? unknown
      : never);
