/** How a route is declared, and the types that follow from a declaration. */
import type { Schema, Shape } from './fields';

export type Permission = 'read' | 'audit' | 'publish' | 'write' | 'administer';

/** Who is let in. A permission is needed on the book in the path, or on every book if the path has none. */
export type AccessRule = Permission | 'anyone' | 'any token' | 'token or code';

export type HttpMethod = 'GET' | 'POST' | 'PUT' | 'DELETE';

/** Stands for a JSON answer of this type. The build generates its schema from the type, which needs a name. */
export interface Json<Answer> {
  readonly type?: Answer;
}

export function json<Answer>(): Json<Answer> {
  return {};
}

export interface RouteSpec {
  /** The method and the path. Idempotency keys are stored with it, so a parameter's name never changes. */
  endpoint: `${HttpMethod} ${string}`;
  permission: AccessRule;
  summary: string;
  /** Of success, 200 by default. The handler chooses among several, and the first is the usual one. */
  status?: number | readonly number[];
  /** What is known of the path's parameters, beyond that they are text. */
  parameters?: Record<string, Schema>;
  query?: Shape;
  body?: Shape;
  /** Instead of `body`: the handler gets the bytes as they came. This describes them, by media type. */
  rawBody?: Record<string, Shape | Schema>;
  /** Without `body`, one that is sent is refused. A route that was released taking any body says so here. */
  ignoresBody?: true;
  /** Instead of the usual limit on a body. */
  bytesMax?: number;
  /** The request headers that it reads, with what each is for. */
  headers?: Record<string, string>;
  /** A write takes an `Idempotency-Key`, unless it has no use for one, or shows a secret only once. */
  idempotencyKey?: 'unused' | 'refused';
  answer?: Json<unknown>;
  /** The media types that it can answer in, other than JSON. */
  media?: readonly string[];
}

export interface Route<Id extends string = string> extends RouteSpec {
  /** The operation id in OpenAPI, and the name of the controller's method. */
  id: Id;
  tag: string;
  method: HttpMethod;
  /** In full, with a colon before each parameter. */
  path: string;
}

type Table = Record<string, RouteSpec>;
type Routes<Specs extends Table, Scope> = {
  readonly [Id in keyof Specs & string]: Specs[Id] & Omit<Route<Id>, keyof RouteSpec> & { scope: Scope };
};

/** Routes under `/v1/books/:book`, by operation id. */
export function bookRoutes<const Specs extends Table>(tag: string, specs: Specs): Routes<Specs, 'book'> {
  return routesOf(tag, specs, 'book', '/v1/books/:book');
}

/** Routes that belong to no one book, with their whole paths. */
export function serverRoutes<const Specs extends Table>(tag: string, specs: Specs): Routes<Specs, 'server'> {
  return routesOf(tag, specs, 'server', '');
}

function routesOf<Specs extends Table, Scope>(
  tag: string,
  specs: Specs,
  scope: Scope,
  prefix: string,
): Routes<Specs, Scope> {
  const routes = Object.entries(specs).map(([id, spec]) => {
    const [method, path = ''] = spec.endpoint.split(' ');
    return [id, { ...spec, id, tag, scope, method, path: prefix + path.replace(/^\/$/, '') }];
  });
  return Object.fromEntries(routes) as Routes<Specs, Scope>;
}

type ParameterNames<Path> = Path extends `${string}:${infer Name}/${infer Rest}`
  ? Name | ParameterNames<Rest>
  : Path extends `${string}:${infer Name}`
    ? Name
    : never;

/** The parameters of a route's endpoint, which leaves out the book. */
export type PathParametersOf<Spec extends RouteSpec> = Record<ParameterNames<Spec['endpoint']>, string>;
export type QueryOf<Spec> = Spec extends { query: Shape<infer Query> } ? Query : never;
export type BodyOf<Spec> = Spec extends { body: Shape<infer Body> } ? Body : never;
export type AnswerOf<Spec> = Spec extends { answer: Json<infer Answer> } ? Answer : never;
