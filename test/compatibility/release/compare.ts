/** Whether a program that reads a recorded answer can read today's: fields may be added, and nothing else. */
import type { Answer, Exchange } from './exchanges';
import type { RandomValues } from './random-values';

/** Sentences for people. They may be reworded, since programs go by `code` and `field`. */
const wording = /(^|\.)(detail|message|cause)$/;
/** Lists of what can be done, which grow with the product. */
const growingLists = /\.(actions|permissions)$/;
const cursors = /^(body\.next|headers\.counterfoil-next)$/;
/** Webhooks go by the machine's clock. */
const isMachineTime = (route: string, path: string): boolean =>
  route.includes('/webhooks') && path.endsWith('.createdAt');

const typeOf = (value: unknown): string =>
  value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
const shown = (value: unknown): string => JSON.stringify(value).slice(0, 300);

/** Without `randomValues`, as on data that the release stored, ids and hashes have to be the recorded ones. */
export function differences(exchange: Exchange, answer: Answer, randomValues?: RandomValues): string[] {
  const { step, route, holds } = exchange;

  function compare(path: string, recorded, actual): string[] {
    if (recorded === undefined) return [];
    if (actual === undefined) return [`${path} is gone; it was ${shown(recorded)}`];
    const changed = () => [`${path} was ${shown(recorded)} and is ${shown(actual)}`];
    if (typeOf(recorded) !== typeOf(actual)) return changed();
    if (Array.isArray(recorded)) return compareLists(path, recorded, actual);
    if (typeOf(recorded) === 'object')
      return Object.keys(recorded).flatMap((key) =>
        compare(`${path}.${key}`, recorded[key], actual[randomValues?.translate(key) ?? key]),
      );
    if (holds === 'types' && path.startsWith('body')) return [];
    if (typeof recorded !== 'string') return recorded === actual ? [] : changed();
    if (wording.test(path) || isMachineTime(route, path)) return [];
    if (cursors.test(path)) return (randomValues?.noteCursor(recorded, actual), []);
    return (randomValues?.match(recorded, actual) ?? recorded === actual) ? [] : changed();
  }

  function compareLists(path: string, recorded: unknown[], actual: unknown[]): string[] {
    if (holds === 'at least' || growingLists.test(path))
      return recorded.flatMap((item, index) =>
        actual.some((other) => compare(`${path}.${index}`, item, other).length === 0)
          ? []
          : [`${path} no longer has ${shown(item)}`],
      );
    return [
      ...recorded.flatMap((item, index) => compare(`${path}.${index}`, item, actual[index])),
      ...actual
        .slice(recorded.length)
        .map((item, index) => `${path}.${recorded.length + index} is new: ${shown(item)}`),
    ];
  }

  const found =
    answer.status === exchange.answer.status
      ? ['headers', 'body'].flatMap((part) => compare(part, exchange.answer[part], answer[part]))
      : [`status was ${exchange.answer.status} and is ${answer.status}, with ${shown(answer.body ?? null)}`];
  return found.map((difference) => `${step} ${route}: ${difference}`);
}
