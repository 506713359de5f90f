import { bookNamePattern } from '@counterfoil/ledger';
import { fieldsOf, type Schema } from '../declare/fields';
import type { AccessRule, Route } from '../declare/route';
import { answerTypes } from '../generated/schemas';
import { routeTables } from '../routes';
import { Components } from './components';

const text = { type: 'string' };
const bookSchema = { ...text, pattern: bookNamePattern.source, examples: ['demo'] };
const keyDescription = 'The same key and body give the first answer again; another body gives 409.';

const openRules: Partial<Record<AccessRule, string>> = {
  anyone: 'Needs no token.',
  'any token': 'Takes any token.',
  'token or code': 'Takes any token, or a sign-in code.',
};

export const allRoutes: Route[] = routeTables.flatMap((table) => Object.values<Route>(table));

export function openApiDocument(version: string): object {
  const components = new Components();
  const paths: Record<string, Record<string, object>> = {};
  for (const route of allRoutes)
    (paths[route.path.replace(/:(\w+)/g, '{$1}')] ??= {})[route.method.toLowerCase()] = operationOf(
      route,
      components,
    );
  return {
    openapi: '3.1.0',
    info: {
      title: 'Counterfoil',
      description: 'Event-sourced double-entry accounting. Press Authorize and paste a token.',
      version,
    },
    paths,
    components: {
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer', bearerFormat: 'token' } },
      schemas: components.schemas,
    },
  };
}

function operationOf(route: Route, components: Components): object {
  const { id, tag, summary, permission, status = 200 } = route;
  const success = { description: summary, content: contentOf(route, components) };
  const problem = { 'application/problem+json': { schema: components.ofType('ProblemDetails') } };
  return {
    operationId: id,
    tags: [tag],
    summary,
    description: openRules[permission] ?? `Takes the permission \`${permission}\`.`,
    'x-permission': permission,
    security: permission === 'anyone' ? [] : [{ bearer: [] }],
    parameters: parametersOf(route),
    requestBody: requestBodyOf(route, components),
    responses: {
      ...Object.fromEntries([status].flat().map((code) => [code, success])),
      default: { description: 'A problem, with a stable `code`', content: problem },
    },
  };
}

function parametersOf({ method, path, parameters, query, headers, idempotencyKey }: Route): object[] {
  const parameter = (
    place: string,
    name: string,
    required: boolean,
    { description, ...schema }: Schema,
  ): object => ({
    name,
    in: place,
    required,
    description,
    schema,
  });
  const takesKey = method !== 'GET' && idempotencyKey === undefined;
  return [
    ...Array.from(path.matchAll(/:(\w+)/g), ([, name = '']) =>
      parameter('path', name, true, name === 'book' ? bookSchema : { ...text, ...parameters?.[name] }),
    ),
    ...Array.from(query ? fieldsOf(query) : [], ([name, { optional, schema }]) =>
      parameter('query', name, !optional, schema),
    ),
    ...Object.entries({ ...(takesKey && { 'Idempotency-Key': keyDescription }), ...headers }).map(
      ([name, description]) => parameter('header', name, false, { ...text, description }),
    ),
  ];
}

function requestBodyOf({ body, rawBody }: Route, components: Components): object | undefined {
  const bodies = body ? { 'application/json': body } : rawBody;
  if (bodies === undefined) return undefined;
  const content = Object.entries(bodies).map(([media, shape]): [string, object] => [
    media,
    { schema: typeof shape === 'function' ? components.ofShape(shape) : shape },
  ]);
  return { required: true, content: Object.fromEntries(content) };
}

function contentOf({ id, answer, media = [] }: Route, components: Components): object {
  const isText = (type: string): boolean => /^text\/|json/.test(type);
  return {
    ...(answer && {
      'application/json': { schema: components.ofType(answerTypes[id] ?? `the answer of ${id}`) },
    }),
    ...Object.fromEntries(
      media.map((type) => [type, { schema: isText(type) ? text : { ...text, format: 'binary' } }]),
    ),
  };
}
