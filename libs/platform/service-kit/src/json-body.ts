import type { Readable } from 'node:stream';
import { decodeText } from '@counterfoil/text';
import { checkJsonSize } from './json-size';
import { Problem } from './problem';

const drainTimeoutMs = 2_000;

/** Reads a JSON body. No body at all counts as `{}`. */
export async function readJsonBody(
  payload: Readable,
  declaredBytes: number,
  bytesMax: number,
): Promise<unknown> {
  const bytes = await readBody(payload, declaredBytes, bytesMax);
  return bytes.length === 0 ? {} : parseJson(bytes);
}

export function parseJson(bytes: Uint8Array): unknown {
  let text: string;
  try {
    text = decodeText(bytes);
  } catch {
    throw new Problem(400, 'malformed_json', 'the body is not valid UTF-8');
  }
  checkJsonSize(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Problem(
      400,
      'malformed_json',
      `the body is not JSON: ${(error as Error).message.toWellFormed()}`,
    );
  }
}

/** An oversized body is read on for a moment and dropped: a client that is cut off while sending never sees why. */
export function readBody(payload: Readable, declaredBytes: number, bytesMax: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let giveUp: NodeJS.Timeout | undefined;
    const refuse = (): void => {
      clearTimeout(giveUp);
      reject(
        new Problem(413, 'body_too_large', `the body is larger than the limit of ${bytesMax} bytes`, {
          field: 'body',
        }),
      );
    };
    const checkSize = (bytes: number): void => {
      if (bytes > bytesMax) giveUp ??= setTimeout(refuse, drainTimeoutMs);
    };
    checkSize(declaredBytes);
    payload.on('data', (chunk: Buffer) => {
      checkSize((size += chunk.length));
      if (giveUp === undefined) chunks.push(chunk);
      else chunks.length = 0;
    });
    payload.on('end', () => (giveUp === undefined ? resolve(Buffer.concat(chunks.splice(0))) : refuse()));
    payload.on('error', () => reject(new Problem(400, 'malformed_json', 'the body was cut short')));
  });
}
