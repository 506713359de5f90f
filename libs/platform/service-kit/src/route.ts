/** Binds a controller's methods to routes of the contract, which gives their paths, checks and types. */
import {
  checkName,
  checkText,
  NoParameters,
  type AccessRule,
  type AnswerOf,
  type BodyOf,
  type Check,
  type PathParametersOf,
  type QueryOf,
  type Route as DeclaredRoute,
} from '@counterfoil/contract';
import {
  applyDecorators,
  createParamDecorator,
  HttpCode,
  RequestMapping,
  RequestMethod,
  type ExecutionContext,
} from '@nestjs/common';
import { RouteConfig } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { validBookName } from './book-name';
import { invalidField } from './problem';
import { validated, validatedQuery } from './validation';

declare module 'fastify' {
  interface FastifyContextConfig {
    permission?: AccessRule;
    bytesMax?: number;
    readsBytes?: boolean;
    route?: DeclaredRoute;
  }
}

/** A request that has passed its route's checks: the parameters of its path by name, its `query` and its `body`. */
export type Input<Declared extends DeclaredRoute> = PathParametersOf<Declared> &
  (Declared extends { scope: 'book' } ? { book: string } : unknown) &
  (Declared extends { query: unknown } ? { query: QueryOf<Declared> } : unknown) &
  (Declared extends { body: unknown } ? { body: BodyOf<Declared> } : unknown) & {
    request: FastifyRequest;
    reply: FastifyReply;
  };

/** The route's JSON. Where it has other media: their text, or nothing once the handler has sent them itself. */
export type Output<Declared> =
  AnswerOf<Declared> | (Declared extends { media: unknown } ? string | void : never);

type Handler<Declared extends DeclaredRoute> = (
  input: Input<Declared>,
) => Output<Declared> | Promise<Output<Declared>>;

/** A controller implements this for its table of routes, so that one which it leaves out fails to compile. */
export type Serves<Routes extends Record<string, DeclaredRoute>> = {
  [Id in keyof Routes]: Handler<Routes[Id]>;
};

/** The method must have the route's name, take its input and give its answer. */
export function Route<Declared extends DeclaredRoute>(
  route: Declared,
): <Method extends Handler<Declared>>(
  controller: object,
  name: Declared['id'],
  method: TypedPropertyDescriptor<Method>,
) => void {
  const { method, path, permission, bytesMax, rawBody, status = 200 } = route;
  return applyDecorators(
    RequestMapping({ method: RequestMethod[method], path }),
    HttpCode([status].flat()[0] ?? 200),
    RouteConfig({ permission, bytesMax, readsBytes: rawBody !== undefined, route }),
  );
}

/** Gives the method its `Input`, or refuses the request. */
export const Valid = createParamDecorator((_: unknown, context: ExecutionContext): object => {
  const [request, reply] = context.getArgs<[FastifyRequest, FastifyReply]>();
  const { route } = request.routeOptions.config;
  if (route === undefined) throw new Error(`${request.routeOptions.url} is no route of the contract`);
  if (route.idempotencyKey === 'refused' && request.headers['idempotency-key'] !== undefined)
    throw invalidField('Idempotency-Key', 'this route takes none, because a secret is shown only once');
  const parameters = request.params as { book?: string };
  if (parameters.book !== undefined) validBookName(parameters.book);
  const isRead = route.method === 'GET';
  return Object.assign({}, parameters, {
    query: isRead || route.query ? validatedQuery(route.query ?? NoParameters, request.query) : undefined,
    body: isRead || route.rawBody || route.ignoresBody ? undefined : validBodyOf(route, request.body),
    request,
    reply,
  });
});

function validBodyOf({ body: shape }: DeclaredRoute, body: unknown = {}): object {
  return shape === undefined ? validated(NoParameters, body ?? {}) : validated(shape, body);
}

/** For an id in the path that is going to be stored. */
export function validId(id: string, check: Check<string> = checkName): string {
  const fault = checkText(check)(id);
  if (fault !== undefined) throw invalidField('id', fault);
  return id;
}
