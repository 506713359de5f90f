import { call, wholeText, type Call, type Connection } from './transport';

export const named = (list: string, id: string): string => `/${list}/${encodeURIComponent(id)}`;

/** What every client of one book stands on. */
export class BookCalls {
  constructor(
    protected readonly connection: Connection,
    readonly book: string,
  ) {}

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
