import type { Readable } from 'node:stream';
import { decodeText } from '@counterfoil/text';
import type { BodyHold } from './body-budget';
import { checkJsonSize } from './json-size';
import { Problem } from './problem';

const drainTimeoutMs = 2_000;

/** Reads a JSON body. No body at all counts as `{}`. */
export async function readJsonBody(
  payload: Readable,
  declaredBytes: number,
  bytesMax: number,
  hold: BodyHold,
): Promise<unknown> {
  const bytes = await readBody(payload, declaredBytes, bytesMax, hold);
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

/** A refused body is read on for a moment and dropped: a client that is cut off while sending never sees why. */
export function readBody(
  payload: Readable,
  declaredBytes: number,
  bytesMax: number,
  hold: BodyHold,
): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let refusal: Problem | undefined;
    let giveUp: NodeJS.Timeout | undefined;
    const refuse = (problem: Problem | undefined): void => {
      if (problem === undefined) return;
      refusal = problem;
      chunks.length = 0;
      hold.release();
      giveUp = setTimeout(() => reject(problem), drainTimeoutMs);
    };
    const checkSize = (bytes: number): Problem | undefined =>
      bytes > bytesMax
        ? new Problem(413, 'body_too_large', `the body is larger than the limit of ${bytesMax} bytes`, {
            field: 'body',
          })
        : undefined;
    const cutShort = (): void => reject(new Problem(400, 'malformed_json', 'the body was cut short'));
    // The caller may have left while its token was being checked.
    if (payload.destroyed) return cutShort();
    refuse(checkSize(declaredBytes));
    payload.on('data', (chunk: Buffer) => {
      if (refusal !== undefined) return;
      chunks.push(chunk);
      size += chunk.length;
      refuse(checkSize(size) ?? hold.grow(size));
    });
    payload.on('end', () => {
      clearTimeout(giveUp);
      if (refusal === undefined) resolve(Buffer.concat(chunks.splice(0)));
      else reject(refusal);
    });
    payload.on('error', cutShort);
  });
}
