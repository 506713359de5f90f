/** An exchange is a request to a released server with its answer. A release's folder has them as JSON Lines. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const releasesFolder = join(__dirname, '../../fixtures/releases');
export const releases = (): string[] => readdirSync(releasesFolder);
/** What the clock shows, both while answers are recorded and while they are compared. */
export const fixedTime = '2026-06-15T12:00:00.000Z';

export interface Request {
  method: string;
  path: string;
  headers?: Record<string, string>;
  body?: unknown;
}

export interface Answer {
  status: number;
  headers: Record<string, string>;
  body?: unknown;
}

export interface Exchange {
  /** Such as `sales/12`: the part of the script, and a count. */
  step: string;
  /** As OpenAPI names it, such as `GET /v1/books/{book}`. */
  route: string;
  request: Request;
  answer: Answer;
  /** `at least`: its lists may gain items. `types`: its values may change. */
  holds?: 'at least' | 'types';
}

/** `request` is that of `useServer`. */
export interface Server {
  url: string;
  token: string;
  request(
    method: string,
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ): Promise<{ status: number; headers: Headers; body: unknown }>;
}

const reliedOnHeaders = [
  ...['content-type', 'content-disposition', 'cache-control', 'link', 'retry-after', 'www-authenticate'],
  ...['counterfoil-position', 'counterfoil-next'],
];

const parseLines = (text: string) =>
  text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));

export const readLines = (release: string, file: string) =>
  parseLines(readFileSync(join(releasesFolder, release, file), 'utf8'));

export async function send(server: Server, request: Request): Promise<Answer> {
  const { method, path } = request;
  const { status, headers, body } = /\/stream(\?|$)/.test(path)
    ? await firstEventOf(server, request)
    : await server.request(method, path, request.body, request.headers);
  const names = request.headers?.['x-request-id'] ? [...reliedOnHeaders, 'x-request-id'] : reliedOnHeaders;
  return {
    status,
    headers: Object.fromEntries([...headers].filter(([name]) => names.includes(name))),
    body: comparableBody(path, headers.get('content-type') ?? '', body),
  };
}

function comparableBody(path: string, type: string, body: unknown): unknown {
  if (typeof body !== 'string') return body;
  if (/pdf|spreadsheet/.test(type)) return undefined;
  if (/ndjson|jsonl/.test(type)) return parseLines(body);
  if (path === '/metrics') return body.match(/(?<=^# TYPE )counterfoil_.*/gm);
  return body.split('\n');
}

async function firstEventOf({ url, token }: Server, { path, headers }: Request) {
  const response = await fetch(url + path, { headers: { authorization: `Bearer ${token}`, ...headers } });
  const answer = (body: unknown) => ({ status: response.status, headers: response.headers, body });
  if (!response.ok) return answer(await response.json());
  let text = '';
  for await (const chunk of response.body.pipeThrough(new TextDecoderStream())) {
    text += chunk;
    const event = text
      .split('\n\n')
      .slice(0, -1)
      .find((block) => /^data:/m.test(block));
    if (event === undefined) continue;
    const field = (name: string) => new RegExp(`^${name}: ?(.*)$`, 'm').exec(event)?.[1];
    return answer({ event: field('event'), id: field('id'), data: JSON.parse(field('data')) });
  }
  return answer(text);
}

/** For a server that `useServer` did not start. */
export function serverAt(url: string, token: string): Server {
  return {
    url,
    token,
    async request(method, path, body, headers = {}) {
      const response = await fetch(url + path, {
        method,
        headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json', ...headers },
        body: typeof body === 'string' ? body : JSON.stringify(body),
      });
      const text = await response.text();
      const isJson = /^application\/(problem\+)?json(;|$)/.test(response.headers.get('content-type'));
      return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
    },
  };
}
