import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../support/scratch';
import { typeBreaks } from './compare-types';

const released = `
  export interface Message { type: string; data: object }
  export interface Filter { party?: string; order?: 'up' | 'down' }
  export interface Invoice { gross: string; state: 'draft' | 'paid'; lines: { note?: string }[] }
  export declare class Client {
    private secret;
    constructor(url: string);
    list(filter?: Filter): Promise<Invoice[]>;
    publish(message: Message): void;
    watch(listener: (invoice: Invoice) => void): void;
    copy(from: Client): void;
  }`;

const typedPublish = "publish(message: { type: 'invoice'; data: { number: string } }): void;";
const cases: [from: string, to: string, found?: string][] = [
  ['private secret;', 'private other; more(): void;'],
  ['party?: string', 'party?: string | string[]; search?: string'],
  ['gross: string', 'gross: string; net: string'],
  ["'paid'", "'paid' | 'sent'"],
  ['url: string', 'url: string, options?: object'],
  ['publish(', `${typedPublish} publish(`],
  ['publish(message: Message)', 'publish<Type extends string>(message: Message & { type: Type })'],
  [
    'publish(message: Message): void;',
    typedPublish,
    'Client.publish(message).type was string and is "invoice"',
  ],
  ['list(', 'all(', 'Client.list is gone'],
  ['list(', 'private list(', 'Client.list is gone'],
  ['note?', 'notes?', 'Client.list().lines.note is gone'],
  ['party?', 'customer?', 'Filter.party is gone'],
  ['party?', 'party', 'Filter.party is now required'],
  ['party?', 'book: string; party?', 'Filter.book is new and required'],
  [" | 'down'", '', 'Filter.order was'],
  ["'paid'", "'settled'", 'Invoice.state was'],
  ['gross: string', 'gross: number', 'Client.watch(listener)(invoice).gross was string and is number'],
  ['gross: string', 'gross: string | null', 'Invoice.gross was'],
  ['gross:', 'gross?:', 'Invoice.gross is now optional'],
  ['url: string', 'url: string, token: string', 'Client needs more arguments'],
];

let breaks;
beforeAll(() => {
  const folder = scratchFolder();
  const saved = (name, text) => (
    writeFileSync(join(folder, `${name}.d.ts`), text),
    join(folder, `${name}.d.ts`)
  );
  const old = saved('released', released);
  breaks = typeBreaks(cases.map(([from, to], index) => [old, saved(index, released.replace(from, to))]));
});

it.each(cases.map(([from, to, found], index) => [found ? 'fails' : 'passes', from, to, found, index]))(
  '%s "%s" becoming "%s"',
  (_, from, _to, found, index) => {
    expect(released).toContain(from);
    if (found) expect(breaks[index].join('\n')).toContain(found);
    else expect(breaks[index]).toEqual([]);
  },
);
