import { dateText, endOfTime, isWithin } from '@counterfoil/calendar';
import { matchesEntry } from '@counterfoil/expressions';
import { withTag } from '@counterfoil/journal';
import { postingDate, writtenPostings, type Entry, type Posting } from '@counterfoil/ledger';
import { absolute, Balance, isNegative, negateAmount, round } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { entriesLike } from '../likeness';
import { accountText, commentOf, entryText, marks } from './entry-text';
import { csvText } from './grid';
import { jsonArray, JsonShapes } from './json';
import type { Report } from './report';
import { entriesOf } from './tables/derived';
import { spanOf } from './tables/selection';

export interface Numbered {
  /** From 1, as recorded. */
  number: number;
  entry: Entry;
}

const pageSize = 500;
const columns = [
  'txnidx',
  'date',
  'date2',
  'status',
  'code',
  'description',
  'comment',
  'account',
  'amount',
  'commodity',
  'credit',
  'debit',
  'posting-status',
  'posting-comment',
];
const textColumns = [4, 5, 6, 7, 9, 13];
const sqlTypes = new Map(
  Object.entries({
    txnidx: 'int',
    date1: 'date',
    date2: 'date',
    amount: 'numeric',
    credit: 'numeric',
    debit: 'numeric',
  }),
);

export function* inPages<Item>(items: Item[]): Iterable<Item[]> {
  for (let start = 0; start < items.length; start += pageSize) yield items.slice(start, start + pageSize);
}

/** The entries that match, by date. */
export async function matchingEntries({ selection, request }: Report): Promise<Numbered[]> {
  const { source, filter, range } = selection;
  const usesAuxDates = request.has('date2');
  const dateOf = ({ entry }: Numbered): string => (usesAuxDates ? entry.auxDate : undefined) ?? entry.date;
  return (await entriesOf(source))
    .map((entry, index) => ({ number: index + 1, entry }))
    .filter((item) => isWithin(dateOf(item), range) && matchesEntry(filter, item.entry))
    .sort((a, b) => compareText(dateOf(a), dateOf(b)));
}

export async function* printText(report: Report): AsyncIterable<string, void> {
  const entries = (await matchingEntries(report)).map((item) => asAsked(item, report));
  const like = report.request.value('match');
  if (like === undefined) {
    yield* entriesText(entries, report);
    return;
  }
  const best = entriesLike(
    like,
    entries.map(({ entry }) => entry),
  ).at(-1);
  yield* best
    ? entriesText(
        entries.filter(({ entry }) => entry === best),
        report,
      )
    : ['no matches found.\n'];
}

function asAsked({ number, entry }: Numbered, report: Report): Numbered {
  const { request } = report;
  const opposite = (posting: Posting): Posting => ({
    ...posting,
    amount: negateAmount(posting.amount),
    cost: posting.cost && negateAmount(posting.cost),
    assertion: posting.assertion && { ...posting.assertion, ...negateAmount(posting.assertion) },
  });
  const signed = request.has('invert') ? { ...entry, postings: entry.postings.map(opposite) } : entry;
  const place = request.has('locations') ? report.placeOf(number, entry) : undefined;
  return {
    number,
    entry: place
      ? withTag(signed, 'location', `${report.pathOf(place.file)}:${place.line}`, 'below')
      : signed,
  };
}

export async function* uniqueText(report: Report): AsyncIterable<string, void> {
  const firsts = new Map(
    (await matchingEntries(report))
      .toSorted((a, b) => b.number - a.number)
      .map((item) => [item.entry.description, item]),
  );
  yield* entriesText(
    [...firsts.values()].sort(
      (a, b) =>
        compareText(a.entry.date, b.entry.date) || compareText(a.entry.description, b.entry.description),
    ),
    report,
  );
}

export async function* entriesText(chosen: Numbered[], report: Report): AsyncIterable<string, void> {
  const { request, amounts, selection } = report;
  const { converter } = selection;
  const { atCost, value } = converter.conversion;
  const format = request.format('csv', 'json', 'sql');
  const end = (value && (await spanOf(selection)).end) ?? endOfTime;
  const isConverted = atCost === true || value !== undefined;
  const isExplicit = request.has('explicit') || request.has('match') || value !== undefined;
  const hidesCosts = request.has('infer-equity') && !request.has('show-costs');
  const converted = (parts: [Posting, ...Posting[]], entry: Entry): Posting[] => {
    const results = parts.map((posting) =>
      converter.valueOne(converter.counted(posting, postingDate(entry, posting)), end),
    );
    if (!isConverted || (parts[0].costInferred && !isExplicit && format === 'txt'))
      return hidesCosts ? parts.map(withoutCost) : parts;
    const isKept = results.every((amount, at) => amount === parts[at]?.amount);
    if (isKept && !atCost) return hidesCosts ? parts.map(withoutCost) : parts;
    const sum = Balance.of(results).amounts();
    return (sum.length > 0 ? sum : results.slice(0, 1).map((amount) => ({ ...amount, quantity: '0' }))).map(
      ({ quantity, commodity }, at, all) => ({
        ...withoutCost((at === all.length - 1 ? parts.at(-1) : undefined) ?? parts[0]),
        amount: { commodity, quantity: round(quantity, amounts.styleOf(commodity).precision) },
      }),
    );
  };
  const entries =
    isConverted || hidesCosts
      ? chosen.map(({ number, entry }) => ({
          number,
          entry: { ...entry, postings: writtenPostings(entry).flatMap((parts) => converted(parts, entry)) },
        }))
      : chosen;
  const shapes = new JsonShapes(report);
  if (format === 'json') {
    yield* jsonArray(inPages(entries), ({ entry, number }) => shapes.entry(entry, number));
    return;
  }
  if (format === 'sql') {
    yield sqlText(entries.flatMap((item) => rowsOf(item, report)));
    return;
  }
  if (format === 'csv') yield csvText([columns]);
  for (const page of inPages(entries)) {
    yield format === 'csv'
      ? csvText(
          page.flatMap((item) => rowsOf(item, report)),
          textColumns,
        )
      : page.map(({ entry }) => entryText(entry, amounts, isExplicit)).join('');
  }
}

const withoutCost = (posting: Posting): Posting => ({
  ...posting,
  price: undefined,
  totalPrice: undefined,
  cost: undefined,
});

function rowsOf({ number, entry }: Numbered, { amounts: { plain } }: Report): string[][] {
  const heading = [
    String(number),
    dateText(entry.date),
    dateText(entry.auxDate ?? ''),
    marks[entry.status ?? 'unmarked'],
    entry.code ?? '',
    entry.description,
    commentOf(entry).trim(),
  ];
  return entry.postings.map((posting) => {
    const { quantity, commodity } = plain.padded(posting.amount);
    const numberOf = (digits: string): string =>
      /[1-9]/.test(digits) ? digits.replace('.', plain.styleOf(commodity).decimalMark) : '0';
    const sides = isNegative(quantity) ? [numberOf(absolute(quantity)), ''] : ['', numberOf(quantity)];
    return [
      ...heading,
      accountText(posting),
      numberOf(quantity),
      commodity,
      ...sides,
      marks[posting.status ?? 'unmarked'],
      commentOf(posting).trim(),
    ];
  });
}

function sqlText(rows: string[][]): string {
  const names = columns.map((name) => (name === 'date' ? 'date1' : name.replace('-', '_')));
  const literal = (text: string, index: number): string => {
    const value = sqlTypes.get(names[index] ?? '') === 'numeric' ? text.replace(',', '.') : text;
    return value === '' ? 'NULL' : `'${value.replaceAll("'", "''")}'`;
  };
  return [
    `create table if not exists postings(id serial,${names.map((name) => `${name} ${sqlTypes.get(name) ?? 'text'}`).join(',')});\n`,
    `insert into postings(${names.join(',')}) values\n`,
    rows.map((row) => `(${row.map(literal).join(',')})\n`).join(','),
    ';\n',
  ].join('');
}
