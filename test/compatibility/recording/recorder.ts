/** What the script speaks to: it sends each request to the release, and keeps it with its answer. */
import { send, type Exchange, type Request, type Server } from '../release/exchanges';

interface Options extends Pick<Request, 'headers'>, Pick<Exchange, 'holds'> {
  /** The status that it is to be refused with. */
  refused?: number;
  isKeyed?: boolean;
}

export type Part = ReturnType<Recorder['part']>;

export class Recorder {
  readonly exchanges: Exchange[] = [];
  /** Requests that did not go as the script meant them to. */
  readonly surprises: string[] = [];
  readonly operations: { route: string; pattern: RegExp; parameters: string[] }[];

  constructor(
    private readonly server: Server,
    openApi,
  ) {
    this.operations = Object.entries(openApi.paths)
      .flatMap(([path, methods]) =>
        Object.entries(methods).map(([method, { parameters = [] }]) => ({
          route: `${method.toUpperCase()} ${path}`,
          pattern: new RegExp(`^${method.toUpperCase()} ${path.replace(/{\w+}/g, '[^/?]+')}(\\?|$)`),
          parameters: parameters.map(({ name }) => name),
        })),
      )
      // A fixed segment wins over a parameter, as it does in the router.
      .sort((a, b) => a.route.split('{').length - b.route.split('{').length);
  }

  /** Each part has its own book, so a corrected result moves no positions in the others. Paths are under it. */
  part(name: string, book = name) {
    const call = async (method: string, given: string, body?: unknown, options: Options = {}) => {
      const count = this.exchanges.filter(({ step }) => step.startsWith(`${name}/`)).length;
      const step = `${name}/${count + 1}`;
      let path = given.startsWith('/') ? given : `/v1/books/${book}${given && '/'}${given}`;
      const { route = 'no route', parameters = [] } =
        this.operations.find(({ pattern }) => pattern.test(`${method} ${path}`)) ?? {};
      if (parameters.includes('minPosition') && !path.includes('minPosition='))
        path += `${path.includes('?') ? '&' : '?'}minPosition=latest`;
      const { refused, holds, isKeyed = parameters.includes('Idempotency-Key') } = options;
      const headers = isKeyed ? { 'idempotency-key': step, ...options.headers } : options.headers;
      const request = { method, path, headers, body };
      const answer = await send(this.server, request);
      if (refused ? answer.status !== refused : answer.status >= 300)
        this.surprises.push(`${step} ${method} ${path}: ${answer.status} ${JSON.stringify(answer.body)}`);
      this.exchanges.push({ step, route, request, answer, holds });
      return answer.body;
    };
    const get = (path: string, options?: Options) => call('GET', path, undefined, options);
    return {
      get,
      post: (path: string, body: unknown = {}, options?: Options) => call('POST', path, body, options),
      put: (path: string, body: unknown = {}, options?: Options) => call('PUT', path, body, options),
      delete: (path: string, options?: Options) => call('DELETE', path, {}, options),
      refused: (status: number, method: string, path: string, body?: unknown, options?: Options) =>
        call(method, path, body, { ...options, refused: status }),
      async read(...paths: string[]) {
        for (const path of paths) await get(path);
      },
      /** The first page of each, and the one that its cursor leads to. */
      pages: async (...paths: string[]) => {
        for (const path of paths) {
          const { next = this.exchanges.at(-1).answer.headers['counterfoil-next'] } = await get(path);
          await get(`${path}&cursor=${next}`);
        }
      },
    };
  }
}
