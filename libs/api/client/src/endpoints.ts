/** The contract's routes under a book, by endpoint, such as `GET /invoices/:id`. */
import type { AnswerOf, AnyRoute, BodyOf, PathParametersOf, QueryOf } from '@counterfoil/contract';

export type BookRoutes = {
  [Route in Extract<AnyRoute, { scope: 'book'; answer: unknown }> as Route['endpoint']]: Route;
};
export type Endpoint = keyof BookRoutes;

export type EndpointAnswer<Named extends Endpoint> = AnswerOf<BookRoutes[Named]>;

/** The parameters of the path by name, with the `query` of a read, or the `body` and idempotency `key` of a write. */
export type EndpointRequest<Named extends Endpoint> = PathParametersOf<BookRoutes[Named]> &
  (Named extends `GET ${string}`
    ? Part<'query', Omit<QueryOf<BookRoutes[Named]>, 'format'>>
    : Part<'body', BodyOf<BookRoutes[Named]>> & { key?: string });

/** It can be left out if all of its own fields can. */
type Part<Name extends string, Fields> = [Fields] extends [never]
  ? unknown
  : object extends Fields
    ? Partial<Record<Name, Fields>>
    : Record<Name, Fields>;

export type EndpointArguments<Named extends Endpoint> =
  object extends EndpointRequest<Named>
    ? [request?: EndpointRequest<Named>]
    : [request: EndpointRequest<Named>];
