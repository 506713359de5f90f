import {
  coloured,
  dividedBy,
  Format,
  holdingsOf,
  lotValueOf,
  matchesAccount,
  shorten,
  Tally,
  toHolding,
  toMoment,
  withLotDetails,
  type Filter,
  type Scope,
  type Value,
} from '@counterfoil/expressions';
import type { Extent } from '@counterfoil/journal';
import { isZero } from '@counterfoil/money';
import { alignLeft, alignRight } from '@counterfoil/text';
import { momentOfValue } from '../market-history';
import { listingSpecOf, targetsOf } from './listing-spec';
import type { AccountRow } from './listing/accounts';
import type { Measured } from './listing/figures';
import type { Line, Pages } from './listing/line';
import { Listing } from './listing/listing';
import type { FigureName, ListingSpec } from './listing/spec';
import type { Request } from './request';

export interface ReportOptions {
  forAccounts?: boolean;
  /** The query, if not the command's arguments. */
  words?: string[];
  adjust?: (spec: ListingSpec) => void;
}

const placeNames = new Map<string, (extent: Extent) => number>(
  Object.entries({
    beg_line: ({ line }) => line,
    end_line: ({ lastLine }) => lastLine,
    beg_pos: ({ begin }) => begin,
    end_pos: ({ end }) => end,
  } satisfies Record<string, (extent: Extent) => number>),
);

/** A request with its listing, and what all layouts share. */
export class Report {
  private readonly prepended: Format | undefined;

  private constructor(
    readonly request: Request,
    readonly listing: Listing,
    private readonly bold: Filter | undefined,
  ) {
    [this.prepended] = request.format('prepend-format') ?? [];
  }

  static async open(
    request: Request,
    { forAccounts = false, words, adjust }: ReportOptions = {},
  ): Promise<Report> {
    request.format('prepend-format');
    request.expression('group-by');
    const { spec, bold } = listingSpecOf(request, words);
    if (forAccounts && request.has('collapse')) spec.depth = Math.min(1, spec.depth ?? 1);
    adjust?.(spec);
    const { environment, input } = request;
    const resolveLine = (line: Line, name: string): Value | undefined => report.nameOfLine(line, name);
    const listing = await Listing.open(input.source, spec, { environment, forAccounts, resolveLine });
    const report: Report = new Report(request, listing, bold);
    const outer = environment.resolve;
    environment.resolve = (name, args): Value | undefined => {
      const own = report.resolve(name, args);
      return own === undefined ? outer?.(name, args) : own;
    };
    return report;
  }

  /** The report's parts under their titles: one for each value of `--group-by`, or else the whole. */
  async *inGroups(part: (selected: Pages | undefined) => AsyncIterable<string>): AsyncIterable<string> {
    const { request } = this;
    const by = request.expression('group-by');
    if (by === undefined) {
      yield* part(undefined);
      return;
    }
    const { environment } = request;
    const [format = new Format('%(value)\\n', environment.syntax)] =
      request.format('group-title-format') ?? [];
    let gap = '';
    for (const { value, pages } of await this.listing.groups(by)) {
      const label = environment.display.justify(this.scrubbed(value), { width: 0 });
      let title =
        request.has('no-titles') || label === ''
          ? ''
          : gap + format.render({ environment, resolve: (name) => (name === 'value' ? label : undefined) });
      for await (const text of part(pages)) {
        if (text === '') continue;
        yield title + text;
        if (title !== '') [title, gap] = ['', '\n'];
      }
    }
  }

  /** A figure as it is shown: in large units, and with only the lot details that were asked for. */
  shown(name: FigureName, subject: Measured): Value {
    return this.scrubbed(this.listing.figures.of(name, subject));
  }

  scrubbed(value: Value): Value {
    const { request } = this;
    const kept = withLotDetails(value, this.listing.spec.lots);
    const stripped = request.has('average-lot-prices') ? withAveragePrices(kept) : kept;
    return request.has('base') ? stripped : request.environment.display.inLargestUnits(stripped);
  }

  amountCell(value: Value, width: number, laterWidth: number): string {
    const { environment, isColoured } = this.request;
    return environment.display.justify(value, {
      width,
      laterWidth,
      right: true,
      redIfNegative: isColoured,
      dropsQuotes: true,
    });
  }

  painted(text: string, colour: string | false): string {
    return coloured(text, this.request.isColoured && colour);
  }

  isBoldLine(line: Line): boolean {
    return this.bold !== undefined && this.listing.matches(this.bold, line);
  }

  isBoldAccount(row: AccountRow): boolean {
    return this.bold !== undefined && matchesAccount(this.bold, row.account, () => row.scope);
  }

  /** What `--prepend-format` or `--meta` puts before a line. */
  prefix(scopeOf: () => Scope): string {
    const { widths, environment } = this.request;
    const tag = this.request.value('meta')?.replace(/:\d+$/, '');
    if (tag === undefined)
      return this.prepended === undefined ? '' : alignRight(this.prepended.render(scopeOf()), widths.prepend);
    const text = environment.display.text(scopeOf().resolve?.('tag', [tag]) ?? null);
    return alignLeft(shorten(text, Math.max(0, widths.meta - 1), environment.truncation), widths.meta);
  }

  /** Where a line's entry, or its posting, stands in its file. A book remembers only where an entry began. */
  extentOf({ origin }: Line, ofPosting: boolean): Extent | undefined {
    const { file } = this.request.input;
    const item = origin && file?.source.journal.items[origin.position - 1];
    if (origin === undefined || file === undefined || item === undefined) {
      const { file: name = '', line = 0 } = origin?.entry.origin ?? {};
      return origin && { file: name, line, lastLine: line, begin: 0, end: 0 };
    }
    const text = file.text.entryAt(item);
    return {
      ...((ofPosting ? text.postings[origin.index] : undefined) ?? text),
      file: file.host.absolutePath?.(item.file) ?? item.file,
    };
  }

  private nameOfLine(line: Line, name: string): Value | undefined {
    if (name === 'should_bold') return this.isBoldLine(line);
    if (name === 'seq' || name === 'id') return BigInt(line.origin?.position ?? 0);
    const place = placeNames.get(name);
    if (place === undefined && !['filename', 'filebase', 'filepath'].includes(name)) return undefined;
    const extent = this.extentOf(line, true);
    if (place !== undefined) return BigInt(extent ? place(extent) : 0);
    const [, folder = '', base = ''] = /^(?:(.*)\/)?(.*)$/.exec(extent?.file ?? '') ?? [];
    return name === 'filename' ? (extent?.file ?? null) : name === 'filebase' ? base : folder;
  }

  private resolve(name: string, [value = null, second = null, third = null]: Value[]): Value | undefined {
    const { request, listing } = this;
    const { environment } = request;
    switch (name) {
      case 'scrub':
        return this.scrubbed(value);
      case 'strip':
      case 'S':
        return withLotDetails(value, listing.spec.lots);
      case 'averaged_lots':
        return withAveragePrices(value);
      case 'amount_expr':
      case 'total_expr':
        return null;
      case 'should_bold':
        return false;
      case 'commodity_price':
        return this.resolve('market', [{ ...toHolding(value), quantity: '1' }, second]);
      case 'market':
      case 'P': {
        const moment = momentOfValue(second === null ? request.now : toMoment(environment, second));
        const holding = typeof value === 'string' ? { quantity: '1', commodity: value } : value;
        return listing.figures.atMarket(holding, moment, targetsOf(environment.display.text(third)));
      }
      default:
        return undefined;
    }
  }
}

/** The lots of each commodity as one, at what they cost on average. */
function withAveragePrices(value: Value): Value {
  if (Array.isArray(value)) return value.map(withAveragePrices);
  const all = holdingsOf(value);
  const averaged = new Tally();
  for (const commodity of new Set(all.map((holding) => holding.commodity))) {
    const own = all.filter((holding) => holding.commodity === commodity);
    const sumOf = (values: Value[]): Value =>
      values.reduce((tally: Tally, part) => tally.add(part), new Tally()).value;
    const held = toHolding(sumOf(own.map((holding) => ({ ...holding, lot: undefined }))));
    const [paid, other] = holdingsOf(sumOf(own.filter(({ lot }) => lot?.price).map(lotValueOf)));
    const isPriced =
      paid !== undefined && paid.commodity !== '' && other === undefined && !isZero(held.quantity);
    averaged.add(
      isPriced ? { ...held, lot: { price: toHolding(dividedBy(paid, { ...held, commodity: '' })) } } : held,
    );
  }
  return averaged.value;
}
