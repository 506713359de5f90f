/** The JSON that hledger and hledger-web give. Its field names are theirs. */
import { dateText, type Period } from '@counterfoil/calendar';
import {
  parentAccount,
  writtenPostings,
  type Annotations,
  type Entry,
  type Posting,
} from '@counterfoil/ledger';
import { decimalPlaces, round, type Amount, type Price } from '@counterfoil/money';
import { commentOf } from './entry-text';
import { unitOf } from './period-text';
import { pricedAmountOf, type PricedAmount } from './priced-sum';
import type { Report } from './report';
import { goalPairs, type GoalFigures, type GoalTable } from './tables/goal-table';
import type { PeriodTable } from './tables/period-table';
import type { Statement } from './tables/statements';
import type { RowFigures } from './tables/table-rows';

/** Digits that go out as they are, since a JavaScript number could not hold them all. */
class Digits {
  constructor(readonly text: string) {}
}

export type Json = null | boolean | number | string | Digits | Json[] | { [key: string]: Json };

const placesMax = 10;
const statusNames = { unmarked: 'Unmarked', pending: 'Pending', cleared: 'Cleared' };
const kindNames = {
  real: 'RegularPosting',
  virtual: 'VirtualPosting',
  'balanced-virtual': 'BalancedVirtualPosting',
};

export const jsonText = (value: Json): string => `${layOut(value, '')}\n`;

/** With keys in order. */
export function layOut(value: Json, indent: string): string {
  if (value instanceof Digits) return value.text;
  if (value === null || typeof value !== 'object') return JSON.stringify(value);
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => layOut(item, inner))
    : Object.keys(value)
        .sort()
        .map((key) => `"${key}": ${layOut(value[key] ?? null, inner)}`);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  return items.length === 0
    ? `${open}${close}`
    : `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** An array in pieces, so that a long one is never whole in memory. */
export async function* jsonArray<Item>(
  pages: AsyncIterable<Item[]> | Iterable<Item[]>,
  shape: (item: Item) => Json,
): AsyncIterable<string, void> {
  let count = 0;
  for await (const page of pages)
    yield page.map((item) => `${count++ === 0 ? '[' : ','}\n  ${layOut(shape(item), '  ')}`).join('');
  yield count === 0 ? '[]\n' : '\n]\n';
}

export function quantityJson(exact: string): Json {
  const quantity = decimalPlaces(exact) > placesMax ? round(exact, placesMax) : exact;
  return {
    decimalMantissa: new Digits(String(BigInt(quantity.replace('.', '')))),
    decimalPlaces: decimalPlaces(quantity),
    floatingPoint: Number(quantity),
  };
}

export class JsonShapes {
  constructor(private readonly report: Report) {}

  amount({ quantity, commodity }: Amount, price: Json = null, isAsWritten = false): Json {
    const {
      side,
      spaced,
      precision,
      decimalMark,
      groupMark,
      groupSizes = [3],
    } = this.report.amounts.styleOf(commodity);
    const astyle = {
      ascommodityside: side === 'prefix' || commodity === '' ? 'L' : 'R',
      ascommodityspaced: spaced,
      asdecimalpoint:
        decimalPlaces(quantity) > 0 ||
        !(isAsWritten || this.report.catalog.get('commodity', commodity)?.assumed)
          ? decimalMark
          : null,
      asdigitgroups: groupMark === undefined ? null : [groupMark, groupSizes],
      asprecision: isAsWritten ? decimalPlaces(quantity) : precision,
    };
    return { acommodity: commodity, aprice: price, aquantity: quantityJson(quantity), astyle };
  }

  amounts = (amounts: Amount[]): Json =>
    (amounts.length > 0 ? amounts : [{ quantity: '0', commodity: '' }]).map((amount) => this.amount(amount));

  priced = ({ amount, price }: PricedAmount): Json =>
    this.amount(
      amount,
      price
        ? {
            contents: this.amount(price.amount, null, true),
            tag: price.sign === '@' ? 'UnitPrice' : 'TotalPrice',
          }
        : null,
    );

  price({ date, commodity, price }: Price): Json {
    return { mpdate: date, mpfrom: commodity, mprate: quantityJson(price.quantity), mpto: price.commodity };
  }

  entry(entry: Entry, number: number): Json {
    const place = this.report.placeOf(number, entry);
    const extent = place && this.report.input.file?.text.entryAt(place);
    const at = (line = 1, column = 1): Json => ({
      sourceColumn: column,
      sourceLine: line,
      sourceName: place ? this.report.pathOf(place.file) : '',
    });
    const lines = extent?.text.split('\n') ?? [];
    const assertionAt = (index: number): Json => {
      const line = extent?.postings[index]?.line;
      return at(line, (lines[(line ?? 0) - (extent?.line ?? 0)]?.indexOf('=') ?? 0) + 1);
    };
    return {
      ...{
        tcode: entry.code ?? '',
        tcomment: commentOf(entry),
        tdate: dateText(entry.date),
        tdate2: entry.auxDate ?? null,
      },
      ...{
        tdescription: entry.description,
        tindex: number,
        tprecedingcomment: '',
        tstatus: statusNames[entry.status ?? 'unmarked'],
        ttags: tagsJson(entry),
      },
      tpostings: writtenPostings(entry).map((parts, index) =>
        this.posting(parts, entry, String(number), assertionAt(index)),
      ),
      tsourcepos: [at(place?.line), at(extent ? extent.lastLine + 1 : place?.line)],
    };
  }

  posting(parts: [Posting, ...Posting[]], entry: Entry, number: string, assertionPlace: Json = null): Json {
    const [posting] = parts;
    const { assertion } = parts.at(-1) ?? posting;
    return {
      ...{
        paccount: posting.account,
        pamount: parts.map((part) => this.priced(pricedAmountOf(part, entry, this.report.amounts))),
        pcomment: commentOf(posting),
        pdate: posting.date ?? null,
        pdate2: posting.auxDate ?? null,
      },
      ...{
        poriginal: null,
        pstatus: statusNames[posting.status ?? 'unmarked'],
        ptags: [...tagsJson(posting), ...this.inheritedTags(posting.account)],
        ptransaction_: number,
        ptype: kindNames[posting.kind ?? 'real'],
      },
      pbalanceassertion: assertion
        ? {
            baamount: this.amount(assertion, null, true),
            bainclusive: assertion.inclusive ?? false,
            baposition: assertionPlace,
            batotal: assertion.sole ?? false,
          }
        : null,
    };
  }

  /** Those of the account's declaration, and then of its parents'. */
  private inheritedTags(account: string | undefined): Json[] {
    if (account === undefined) return [];
    const own = Object.entries(this.report.catalog.get('account', account)?.tags ?? {});
    return [...own, ...this.inheritedTags(parentAccount(account))];
  }

  period(period: Period): Json {
    const [year, month] = period.begin.split('-').map(Number) as [number, number];
    const unit = unitOf(period);
    if (unit === undefined) return { contents: [period.begin, period.end], tag: 'PeriodBetween' };
    const contents = {
      day: period.begin,
      week: period.begin,
      month: [year, month],
      quarter: [year, (month + 2) / 3],
      year,
    }[unit];
    return { contents, tag: `${unit.charAt(0).toUpperCase()}${unit.slice(1)}Period` };
  }

  balances({ rows, totals }: PeriodTable): Json {
    return [
      rows.map(({ account, label, level, cells }) => [account, label, level, this.amounts(cells[0] ?? [])]),
      rows.length > 0 ? this.amounts(totals.cells[0] ?? []) : [],
    ];
  }

  table({ periods, rows, totals }: PeriodTable): Json {
    return {
      prDates: datesJson(periods),
      prRows: rows.map((row) => this.row(row.account, row)),
      prTotals: this.row([], totals),
    };
  }

  statement(title: string, { periods, sections, net }: Statement): Json {
    return {
      cbrDates: datesJson(periods),
      cbrSubreports: sections.map((section) => [section.title, this.table(section.table), section.adds]),
      cbrTitle: title,
      cbrTotals: this.row([], net),
    };
  }

  goals(table: GoalTable): Json {
    const { periods, rows, totals } = table;
    const row = (name: Json, figures: GoalFigures): Json => {
      const pairs = goalPairs(table, figures, ['total', 'average']).map(({ actual, goal }) =>
        [actual, goal].map((cell) => (cell ? this.amounts(cell) : null)),
      );
      return {
        prrAmounts: pairs.slice(0, -2),
        prrAverage: pairs.at(-1) ?? null,
        prrName: name,
        prrTotal: pairs.at(-2) ?? null,
      };
    };
    return {
      prDates: datesJson(periods),
      prRows: rows.map((figures) => row(figures.account, figures)),
      prTotals: row([], totals),
    };
  }

  private row(name: Json, { cells, total, average }: RowFigures): Json {
    return {
      prrAmounts: cells.map(this.amounts),
      prrAverage: cells.length > 0 ? this.amounts(average) : [],
      prrName: name,
      prrTotal: cells.length > 0 ? this.amounts(total) : [],
    };
  }
}

const datesJson = (periods: Period[]): Json =>
  periods.map(({ begin, end }) => [begin, end].map((date) => dateText(date) || null));
const tagsJson = ({ tags }: Annotations): Json[] => Object.entries(tags ?? {});
