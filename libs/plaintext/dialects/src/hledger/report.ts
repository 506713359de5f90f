/** A request on its books, once these have been adjusted as its options ask. */
import { addDays, laterOf, parsePeriod, type DateRange } from '@counterfoil/calendar';
import { allOf, everything, termsAbout, withoutTerms, type Filter } from '@counterfoil/expressions';
import {
  AccountNames,
  AutoPostings,
  isMatchedConversion,
  matchConversions,
  withAssignments,
  withTag,
  type Place,
} from '@counterfoil/journal';
import { accountType, Catalog, type AutoRule, type Entry, type Posting } from '@counterfoil/ledger';
import type { ReportSource } from '@counterfoil/reports';
import { InputError, quoted } from '@counterfoil/text';
import { anonymiser, conversionsOf, onAuxDates, pivoted, renamed } from '../rewrites';
import type { ReportInput } from '../host';
import { AmountText, roundings } from './amount-text';
import { shownPrice } from './entry-text';
import type { Request } from './request';
import { Converter } from './tables/converter';
import { derivedSource, entriesOf, plannedEntries } from './tables/derived';
import type { Selection } from './tables/selection';

const forecastDays = 180;

export class Report {
  readonly amounts: AmountText;
  private places: Place[] | undefined;

  private constructor(
    readonly request: Request,
    readonly input: ReportInput,
    readonly selection: Selection,
  ) {
    this.amounts = new AmountText(
      selection.source.catalog,
      [...(request.has('count') ? ['1.'] : []), ...request.values('commodity-style')],
      request.isOn('color'),
    );
    const written = request.value('round') ?? 'soft';
    const rounding = roundings.find((name) => name === written);
    if (rounding === undefined)
      throw new InputError(`--round takes ${roundings.join(', ')}, not ${quoted(written)}`);
    this.amounts.rounding = rounding;
    const { atCost, value } = selection.converter.conversion;
    if (value !== undefined && !atCost) this.amounts.forValues();
  }

  /** `words` are those of the command line that make its query. */
  static async open(request: Request, input: ReportInput, words: string[]): Promise<Report> {
    const catalog = input.isReadForReport ? input.source.catalog : withAliases(input.source.catalog, request);
    const query = request.query(catalog, words);
    const source = await adjusted(request, input, catalog, query.range);
    const { interval, on } = request.schedule;
    const converter = await Converter.of(source, request.conversion, request.today);
    const selection: Selection = {
      source,
      ...query,
      every: { interval, on },
      related: request.has('related'),
      converter,
    };
    return new Report(request, input, await withPivot(selection, request));
  }

  get catalog(): Catalog {
    return this.selection.source.catalog;
  }

  get declaredAccounts(): string[] {
    return this.catalog.declaredAccounts;
  }

  /** Where an entry was written, by its number from 1. */
  placeOf(number: number, { origin }: Entry): Place | undefined {
    this.places ??= this.input.file?.source.journal.items.filter(({ kind }) => kind === 'entry');
    return (
      this.places?.[number - 1] ??
      (origin?.file === undefined ? undefined : { file: origin.file, line: origin.line ?? 1 })
    );
  }

  pathOf(file: string): string {
    return this.input.file?.host.absolutePath?.(file) || file;
  }
}

export function autoPostings(rules: AutoRule[], request: Request, catalog: Catalog): AutoPostings {
  return new AutoPostings(
    rules,
    request.contextIn(catalog),
    (commodity) => catalog.get('commodity', commodity)?.style.precision,
  );
}

const aliasesOf = (request: Request): AccountNames =>
  new AccountNames('hledger', {}).addRenamings(request.values('alias'));

function withAliases(catalog: Catalog, request: Request): Catalog {
  if (!request.has('alias')) return catalog;
  const names = aliasesOf(request);
  return new Catalog(
    catalog.toChanges().map((change) => {
      if (change.kind === 'account') return { ...change, name: names.resolve(change.name) };
      return change.kind === 'preamble'
        ? {
            ...change,
            value: { ...change.value, accounts: change.value?.accounts?.map((name) => names.resolve(name)) },
          }
        : change;
    }),
  );
}

/** A file has had its aliases and auto postings applied while it was read. A book gets them here. */
async function adjusted(
  request: Request,
  { source, file, isReadForReport }: ReportInput,
  catalog: Catalog,
  range: DateRange,
): Promise<ReportSource> {
  const early: ((entry: Entry) => Entry)[] = [];
  const late: typeof early = [];
  const auto = autoPostings(request.has('auto') ? (catalog.preamble.rules ?? []) : [], request, catalog);
  if (!isReadForReport && request.has('alias')) {
    const names = aliasesOf(request);
    early.push((entry) => renamed(entry, ({ account }) => names.resolve(account)));
  }
  if (!isReadForReport && !auto.isEmpty)
    early.push((entry) => (entry.postings.some(({ generated }) => generated) ? entry : auto.apply(entry)));
  const isConversion = (account: string): boolean =>
    accountType(account, (name) => catalog.get('account', name)) === 'conversion';
  if (request.has('infer-costs'))
    late.push((entry) => ({ ...entry, postings: matchConversions(entry.postings, isConversion, true) }));
  // At cost there is no conversion left for those postings to stand for.
  if (
    request.conversion.atCost &&
    (await source.totals([{}], ({ account }) => isConversion(account))).flat().length > 0
  )
    late.push((entry) => ({
      ...entry,
      postings: entry.postings.filter((posting) => !isMatchedConversion(posting)),
    }));
  if (request.has('infer-equity') && !request.conversion.atCost) {
    const declared = [...catalog.all('account')].find(([, { type }]) => type === 'conversion');
    const amounts = new AmountText(catalog);
    const withCostTag = (posting: Posting, entry: Entry): Posting => {
      const price = shownPrice(posting, entry, amounts);
      return price
        ? withTag(posting, 'cost', `${price.sign} ${amounts.exact(price.amount)}`, 'beside')
        : posting;
    };
    late.push((entry) =>
      entry.postings.some(isMatchedConversion)
        ? entry
        : {
            ...entry,
            postings: entry.postings.flatMap((posting) => [
              withCostTag(posting, entry),
              ...conversionsOf(posting, declared?.[0] ?? 'equity:conversion'),
            ]),
          },
    );
  }
  if (request.has('anon')) late.push(anonymiser());
  if (
    request.has('date2') &&
    !['print', 'rewrite', 'check', 'check-dates'].includes(request.line.command ?? '')
  )
    late.push(onAuxDates);
  if (early.length + late.length === 0 && !request.has('forecast')) return source;
  const through =
    (steps: typeof early) =>
    (entry: Entry): Entry =>
      steps.reduce((changed, step) => step(changed), entry);
  const booked = (await entriesOf(source)).map(through(early));
  const foreseen = request.has('forecast')
    ? withAssignments(forecast(request, booked, catalog, range), booked).map((entry) => auto.apply(entry))
    : [];
  if (foreseen.length > 0 && auto.isEmpty && catalog.preamble.rules?.length)
    file?.host.warn('the forecast has no auto postings, which later versions of hledger add; use --auto');
  return derivedSource(source, [...booked, ...foreseen].map(through(late)), catalog);
}

/** A query's account terms also match the account that a pivot replaces, so they are applied as it does. */
async function withPivot(selection: Selection, request: Request): Promise<Selection> {
  const pivot = request.value('pivot');
  if (pivot === undefined) return selection;
  const { source, filter } = selection;
  const byAccount = termsAbout(filter, ['account']);
  const entries = await entriesOf(source);
  // Print shows the whole of an entry, or none of it.
  const whole = (entry: Entry): Entry[] =>
    pivoted(entry, pivot, byAccount).postings.length > 0 ? [pivoted(entry, pivot, everything)] : [];
  const ofAccounts = (chosen: Filter): ReportSource =>
    derivedSource(
      source,
      entries.flatMap((entry) =>
        request.line.command === 'print' ? whole(entry) : pivoted(entry, pivot, allOf([byAccount, chosen])),
      ),
    );
  return {
    ...selection,
    source: ofAccounts(everything),
    filter: withoutTerms(filter, byAccount),
    ofAccounts,
  };
}

/** It starts after the last transaction, and ends with the report or in half a year. */
function forecast(request: Request, booked: Entry[], catalog: Catalog, range: DateRange): Entry[] {
  const written = request.value('forecast');
  const asked = written ? parsePeriod(written, request.calendar) : {};
  if (asked.interval !== undefined) throw new InputError('--forecast takes dates, not an interval');
  const last = booked.reduce<string | undefined>(
    (latest, { date, postings }) =>
      postings.reduce((so, posting) => laterOf(so, posting.date), laterOf(date, latest)),
    undefined,
  );
  const begin =
    asked.begin ??
    (last === undefined ? (range.begin ?? request.today) : laterOf(addDays(last, 1), range.begin));
  return plannedEntries([...catalog.all('budget').values()], {
    begin,
    end: asked.end ?? range.end ?? addDays(request.today, forecastDays),
  });
}
