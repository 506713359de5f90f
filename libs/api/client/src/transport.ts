import { ConnectionError, ProblemError } from './errors';
import type { ProblemDetails } from './wire';

export interface Connection {
  url: string;
  token: string;
  /** Ends every call that has no signal of its own. */
  signal?: AbortSignal;
}

export interface Call {
  method: string;
  path: string;
  parameters?: object;
  body?: object;
  /** Instead of a JSON body. */
  bytes?: Uint8Array<ArrayBuffer>;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** Yields the answer's text as it arrives. */
export function call(connection: Connection, request: Call): AsyncIterable<string> {
  return answerTo(connection, request, (body) => body.pipeThrough(new TextDecoderStream()));
}

/** Yields the answer's bytes as they arrive. */
export function bytePieces(connection: Connection, request: Call): AsyncIterable<Uint8Array<ArrayBuffer>> {
  return answerTo(connection, request, (body) => body);
}

export async function bytesOf(connection: Connection, request: Call): Promise<Uint8Array<ArrayBuffer>> {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  for await (const piece of bytePieces(connection, request)) pieces.push(piece);
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

async function* answerTo<Piece>(
  { url, token, signal: shared }: Connection,
  { method, path, parameters = {}, body, bytes, headers, signal = shared }: Call,
  piecesOf: (body: ReadableStream<Uint8Array<ArrayBuffer>>) => ReadableStream<Piece>,
): AsyncIterable<Piece> {
  const search = new URLSearchParams();
  for (const [name, value] of Object.entries(parameters) as [
    string,
    string | number | boolean | string[] | undefined,
  ][]) {
    for (const item of value === undefined ? [] : [value].flat()) search.append(name, String(item));
  }
  try {
    const response = await fetch(
      `${url.replace(/\/+$/, '')}${path}${search.size > 0 ? '?' : ''}${search.toString()}`,
      {
        method,
        headers: {
          authorization: `Bearer ${token}`,
          ...(body && { 'content-type': 'application/json' }),
          ...headers,
        },
        body: bytes ?? (body && JSON.stringify(body)),
        signal,
      },
    );
    if (!response.ok) throw new ProblemError(await problemIn(response));
    if (response.body !== null)
      yield* readAll(piecesOf(response.body as ReadableStream<Uint8Array<ArrayBuffer>>));
  } catch (error) {
    if (error instanceof ProblemError || signal?.aborted) throw error;
    const { message, cause } = error as Error;
    throw new ConnectionError(
      `no answer from the server at ${url}: ${cause instanceof Error && cause.message ? cause.message : message}`,
      { cause: error },
    );
  }
}

/** Not every browser can iterate over a stream. */
async function* readAll<Piece>(stream: ReadableStream<Piece>): AsyncIterable<Piece> {
  const reader = stream.getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function wholeText(pieces: AsyncIterable<string>): Promise<string> {
  let text = '';
  for await (const piece of pieces) text += piece;
  return text;
}

export async function* linesOf(pieces: AsyncIterable<string>): AsyncIterable<string> {
  let unfinished = '';
  for await (const piece of pieces) {
    const lines = (unfinished + piece).split('\n');
    unfinished = lines.pop() ?? '';
    yield* lines;
  }
}

/** A proxy in between may answer with something else. */
async function problemIn(response: Response): Promise<ProblemDetails> {
  const { status, statusText, headers, url } = response;
  if (headers.get('content-type')?.includes('problem+json')) return (await response.json()) as ProblemDetails;
  return {
    status,
    code: 'unexpected_answer',
    detail: `${new URL(url).origin} answered ${status} ${statusText}`,
  };
}
