import type { Endpoint, EndpointAnswer, EndpointArguments } from './endpoints';
import { call, wholeText, type Call, type Connection } from './transport';

export const named = (list: string, id: string): string => `/${list}/${encodeURIComponent(id)}`;

/** What every client of one book stands on. */
export class BookCalls {
  constructor(
    protected readonly connection: Connection,
    readonly book: string,
  ) {}

  /** Calls any route of the book that answers in JSON. Its request and answer are typed by the endpoint. */
  callRoute<Named extends Endpoint>(
    endpoint: Named,
    ...[request]: EndpointArguments<Named>
  ): Promise<EndpointAnswer<Named>> {
    const {
      query,
      body = {},
      key,
      ...parameters
    } = (request ?? {}) as { query?: object; body?: object; key?: string };
    const [method = '', pattern = ''] = endpoint.split(' ');
    const path = pattern
      .replace(/^\/$/, '')
      .replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(Reflect.get(parameters, name) as string));
    return method === 'GET' ? this.read(path, query) : this.write(method, path, body, key);
  }

  protected async read<Answer>(path: string, parameters?: object): Promise<Answer> {
    return JSON.parse(await wholeText(this.call({ method: 'GET', path, parameters }))) as Answer;
  }

  protected async write<Answer>(
    method: string,
    path: string,
    body: object,
    key: string | undefined,
  ): Promise<Answer> {
    const headers = key === undefined ? undefined : { 'idempotency-key': key };
    return JSON.parse(await wholeText(this.call({ method, path, body, headers }))) as Answer;
  }

  protected call(request: Call): AsyncIterable<string> {
    return call(this.connection, this.placed(request));
  }

  protected placed(request: Call): Call {
    return { ...request, path: `/v1/books/${encodeURIComponent(this.book)}${request.path}` };
  }
}
