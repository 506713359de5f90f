/** The log's events in a reader's words. */
import type { LogEvent, Recording } from '@counterfoil/client';
import type { BookEvent } from '@counterfoil/ledger';
import { isQuantity, type Amount } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { formatMoney } from '../format/amounts';
import { formatDate, formatTime } from '../format/dates';
import { counted, happened, inWords } from '../format/words';
import { Facts } from '../ui/page';

/** `token:Shop/4f2a` is the token named Shop. */
export function actorName({ actor }: Pick<Recording, 'actor'>): string {
  return actor === 'admin' ? 'Administrator' : actor.replace(/^token:(.*)\/[^/]*$/, '$1');
}

export const recorded = (recording: Recording): string =>
  `${formatTime(recording.recordedAt)} by ${actorName(recording)}`;

export function titleOf(event: LogEvent): string {
  const { type, data } = event as BookEvent;
  if (type === 'RecordChanged' && data.kind === 'attachment-list') return happened(data.action);
  if (type === 'RecordChanged') return `${inWords(data.kind)} ${happened(data.action).toLowerCase()}`;
  return type === 'EntryPosted' && data.reverses ? 'Entry reversed' : inWords(type);
}

export function subjectOf(event: LogEvent): string {
  const { type, data } = event as BookEvent;
  switch (type) {
    case 'EntryPosted':
      return `${data.description}, ${formatDate(data.date)}`;
    case 'EntryStatusChanged':
      return `Now ${data.status}`;
    case 'PriceRecorded':
      return `${data.commodity} at ${formatMoney(data.price)} on ${formatDate(data.date)}`;
    case 'ImportCompleted':
      return `${data.source}: ${counted(data.entries.added, 'entry', 'entries')} added`;
    case 'PeriodLocked':
      return data.fiscalYear === undefined
        ? `Through ${formatDate(data.date)}`
        : `Close of ${data.fiscalYear}`;
    case 'PeriodReopened':
      return data.reason;
    case 'DraftSaved':
      return data.entry.description;
    case 'RecordChanged':
      return data.kind === 'attachment-list' ? (data.reason ?? data.id) : nameIn(data);
    default:
      return nameIn(data);
  }
}

/** The first field that names the thing, at the top or one level down. */
function nameIn(data: object): string {
  const levels = [data, ...(Object.values(data) as unknown[])].filter(
    (level) => typeof level === 'object' && level !== null,
  ) as Record<string, unknown>[];
  const names = [
    'name',
    'number',
    'partyName',
    'title',
    'description',
    'account',
    'commodity',
    'period',
    'prefix',
  ].flatMap((field) => levels.map((level) => level[field]));
  return names.find((name) => typeof name === 'string') ?? '';
}

function isAmount(value: object): value is Amount {
  const { quantity, commodity, ...rest } = value as Record<string, unknown>;
  return (
    typeof quantity === 'string' &&
    isQuantity(quantity) &&
    typeof commodity === 'string' &&
    Object.keys(rest).length === 0
  );
}

/** Any data that came from outside, as nested lists of named values. */
export function Data({ of: value }: { of: unknown }): ReactNode {
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'string' || typeof value === 'number') return value;
  if (typeof value !== 'object' || value === null) return '–';
  if (Array.isArray(value))
    return (
      <ul className="data-list">
        {value.map((item: unknown, at) => (
          <li key={at}>
            <Data of={item} />
          </li>
        ))}
      </ul>
    );
  if (isAmount(value)) return formatMoney(value);
  return (
    <Facts
      of={Object.fromEntries(
        Object.entries(value).map(([name, field]: [string, unknown]) => [
          inWords(name),
          <Data key={name} of={field} />,
        ]),
      )}
    />
  );
}
