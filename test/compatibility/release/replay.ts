/** Sends recorded requests again, and lists how the answers differ. */
import { correctedResults, type CorrectedResult } from '../corrected-results';
import { differences } from './compare';
import { send, type Exchange, type Server } from './exchanges';
import type { RandomValues } from './random-values';

export async function replay(server: Server, exchanges: Exchange[], randomValues?: RandomValues) {
  const found: string[] = [];
  for (const exchange of exchanges) {
    const answer = await send(server, randomValues?.translate(exchange.request) ?? exchange.request);
    found.push(...differences(exchange, answer, randomValues));
  }
  return found;
}

export function correctionsOf(release: string, data: 'new' | 'stored'): CorrectedResult[] {
  return correctedResults.filter(
    (result) => result.release === release && (data === 'new' || !result.isOnlyForNewWrites),
  );
}

export function corrected(exchanges: Exchange[], corrections: CorrectedResult[]): Exchange[] {
  const copies: Exchange[] = JSON.parse(JSON.stringify(exchanges));
  for (const { step, answer } of copies)
    for (const [path, value] of corrections.flatMap(({ now }) => Object.entries(now[step] ?? {}))) {
      const keys = path.split('.');
      const parent = keys.slice(0, -1).reduce((part, key) => part?.[key], answer);
      if (typeof parent !== 'object' || parent === null) throw new Error(`${step} has no ${path} to correct`);
      // Sent as JSON, a hole in a list would become null.
      if (value === undefined && Array.isArray(parent)) parent.splice(Number(keys.at(-1)));
      else parent[keys.at(-1)] = value;
    }
  return copies;
}

/** Recorded text, with its webhooks aimed at this run's receiver. */
export const aimedAt = (origin: string, text: string): string =>
  text.replace(/http:\/\/127\.0\.0\.1:\d+/g, origin);

export const partOf = ({ step }: Exchange): string => step.split('/')[0];
const bookOf = ({ request }: Exchange) => /^\/v1\/books\/([^/?]+)/.exec(request.path)?.[1];
const isAccepted = ({ answer }: Exchange): boolean => answer.status < 300;

export const keyedWrites = (exchanges: Exchange[]): Exchange[] =>
  exchanges.filter((exchange) => isAccepted(exchange) && exchange.request.headers?.['idempotency-key']);

/** The reads of each book after its last write, which the stored data must still answer alike. */
export const finalReads = (exchanges: Exchange[]): Exchange[] =>
  exchanges.filter(
    (read, index) =>
      read.request.method === 'GET' &&
      bookOf(read) !== undefined &&
      !exchanges
        .slice(index)
        .some(
          (later) => later.request.method !== 'GET' && isAccepted(later) && bookOf(later) === bookOf(read),
        ),
  );
