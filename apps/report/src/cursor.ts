import { hash } from 'node:crypto';
import { isQuantity } from '@counterfoil/money';
import type { RegisterCursor } from '@counterfoil/reports';
import { invalidField } from '@counterfoil/service-kit';

/** Every page of a listing reflects the position of its first, so that writes in between shift nothing. */
export interface Cursor extends RegisterCursor {
  position: number;
}

type Packed = [
  listing: string,
  position: number,
  when: string,
  at: number,
  index: number,
  holdings?: [string, string][],
];

/** Beyond this the running total is left out and added up again, so that a cursor always fits in a URL. */
const cursorLengthMax = 3_000;
const pagingParameters = ['cursor', 'limit', 'minPosition', 'asOf', 'format'];

export function encodeCursor(listing: object, { position, key, holdings }: Cursor): string {
  const place: Packed = [digestOf(listing), position, key.when, key.position, key.index];
  const encode = (packed: unknown[]): string => Buffer.from(JSON.stringify(packed)).toString('base64url');
  const full =
    holdings && encode([...place, holdings.map(({ quantity, commodity }) => [quantity, commodity])]);
  return full !== undefined && full.length <= cursorLengthMax ? full : encode(place);
}

export function decodeCursor(listing: object, text: string | undefined): Cursor | undefined {
  if (text === undefined) return undefined;
  const packed = unpack(text);
  if (packed === undefined) throw invalidField('cursor', 'it is not the "next" of an earlier page');
  const [digest, position, when, at, index, holdings] = packed;
  if (digest !== digestOf(listing))
    throw invalidField('cursor', 'it belongs to a listing with other parameters');
  return {
    position,
    key: { when, position: at, index },
    holdings: holdings?.map(([quantity, commodity]) => ({ quantity, commodity })),
  };
}

function unpack(text: string): Packed | undefined {
  try {
    const packed = JSON.parse(Buffer.from(text, 'base64url').toString()) as Packed;
    const [, position, when, at, index, holdings = []] = packed;
    const isSound =
      [position, at, index].every((count) => Number.isSafeInteger(count) && count >= 0) &&
      /^[\dT:-]+$/.test(when) &&
      holdings.every(([quantity, commodity]) => isQuantity(quantity) && typeof commodity === 'string');
    return isSound && typeof when === 'string' ? packed : undefined;
  } catch {
    return undefined;
  }
}

export function digestOf(listing: object): string {
  const parameters = Object.entries(listing)
    .filter(([name]) => !pagingParameters.includes(name))
    .map(([name, value]) => [name, value === undefined ? null : String(value)]);
  return hash('sha256', JSON.stringify(parameters.sort()), 'base64url').slice(0, 8);
}
