import {
  holds,
  matchesPosting,
  Subject,
  withLotDetails,
  type Environment,
  type Expression,
  type Filter,
  type Value,
} from '@counterfoil/expressions';
import { accountDepth } from '@counterfoil/ledger';
import { Markets, type Market, type MarketOptions, type ReportSource } from '@counterfoil/reports';
import { MarketHistory } from '../../market-history';
import { Figures } from './figures';
import { asOpeningBalances, byPeriod, collapsed, grouped, subtotalled } from './grouping';
import { allAtOnce, collect, eachEntry, eachPage, groupBy, type Line, type Pages } from './line';
import { againstBudget, withForecast } from './planned';
import { relabelled, relatedLines, selectedLines, withInjected } from './selection';
import { compareValues, sortedBy } from './sorting';
import type { ListingSpec } from './spec';
import { asShown, revaluedAccount, withRevaluations, withRunningTotals } from './totals';

export interface ListingOptions {
  environment: Environment;
  /** Lines are summed into accounts, which are all valued at the terminus. */
  forAccounts: boolean;
  resolveLine?: (line: Line, name: string) => Value | undefined;
}

/** A listing over one book: its lines at each stage, and their figures. */
export class Listing {
  readonly figures: Figures;

  private constructor(
    readonly source: ReportSource,
    readonly spec: ListingSpec,
    private readonly options: ListingOptions,
    private readonly history: MarketHistory,
    atTerminus: Market | undefined,
  ) {
    this.figures = new Figures(
      spec,
      options.environment,
      (moment) => atTerminus ?? history.at(moment),
      options.resolveLine,
    );
  }

  static async open(source: ReportSource, spec: ListingSpec, options: ListingOptions): Promise<Listing> {
    const market: MarketOptions = {
      rules: source.catalog.settings?.valuation ?? 'ledger',
      environment: options.environment,
    };
    const isOneMoment =
      options.forAccounts &&
      !spec.needsDetail &&
      spec.unrealized === undefined &&
      !spec.revalue?.isHistorical;
    if (spec.needsPrices && !isOneMoment)
      return new Listing(source, spec, options, await MarketHistory.of(source, market), undefined);
    const atTerminus = spec.needsPrices
      ? (await Markets.of(source, market)).at(spec.terminus, await source.latestPrices(spec.terminus))
      : undefined;
    return new Listing(source, spec, options, new MarketHistory([], source, market), atTerminus);
  }

  /** The postings that the report is about, with its budget or forecast. */
  selected(): Pages {
    const { source, spec } = this;
    const budgets = [...source.catalog.all('budget').values()];
    const pages = selectedLines(source, spec);
    if (spec.budget !== undefined) return againstBudget(pages, budgets, spec);
    return spec.forecast === undefined ? pages : withForecast(pages, budgets, this.figures);
  }

  /** The selected lines split by the value of an expression, in its order. Those without a value are left out. */
  async groups(by: Expression): Promise<{ value: Value; pages: Pages }[]> {
    const { display } = this.options.environment;
    const keyed = (await collect(this.selected())).flatMap((line) => {
      const value = this.figures.evaluate(by, line);
      return value === null
        ? []
        : [{ line, value: value instanceof Subject ? value.label : withLotDetails(value, this.spec.lots) }];
    });
    const groups = [...groupBy(keyed, ({ value }) => display.exactText(value)).values()];
    return groups
      .map((members) => ({
        value: members[0]?.value ?? null,
        pages: linesAsPages(members.map(({ line }) => line)),
      }))
      .sort((a, b) => compareValues(a.value, b.value));
  }

  /** What an account report adds up. */
  forAccounts(selected = this.selected()): Pages {
    const { spec, figures } = this;
    const pages = this.kept(this.regrouped(selected), spec.only);
    if (spec.revalue === undefined || spec.unrealized === undefined) return pages;
    return withRevaluations(withRunningTotals(pages, figures), figures, this.history, true);
  }

  /** The lines of a register, each with its running total. */
  lines(selected = this.selected()): Pages {
    const { spec, figures } = this;
    const { summary, collapse, sort, revalue, depth, forecast } = spec;
    let pages = this.regrouped(selected);
    if (summary !== undefined)
      pages = (summary === 'equity' ? asOpeningBalances : subtotalled)(pages, figures);
    if (collapse !== undefined) pages = collapsed(pages, collapse, figures);
    if (sort !== undefined) {
      const sorted = (lines: Line[]): Line[] =>
        sortedBy(lines, sort.by, (line) => figures.scopeOf(figures.measure(line)));
      pages = (sort.withinEntries ? eachEntry : allAtOnce)(pages, sorted);
    }
    pages = withRunningTotals(this.kept(pages, spec.only), figures);
    if (revalue !== undefined) pages = withRevaluations(pages, figures, this.history, false);
    if (depth !== undefined) pages = where(pages, ({ posting }) => accountDepth(posting.account) <= depth);
    pages = asShown(this.kept(pages, spec.show), figures);
    if (revalue?.only)
      pages = where(
        pages,
        ({ posting }) => posting.account === revaluedAccount || posting.account === '<Adjustment>',
      );
    if ((spec.head ?? spec.tail) !== undefined) pages = trimmed(pages, spec);
    return forecast === undefined
      ? pages
      : where(pages, (line) => holds(forecast.whileTrue, figures.scopeOf(figures.measure(line))));
  }

  matches(filter: Filter, line: Line): boolean {
    return matchesPosting(filter, line, () => this.figures.scopeOf(this.figures.measure(line)));
  }

  private regrouped(selected: Pages): Pages {
    const { injected, related, relabel, periods, grouping } = this.spec;
    let pages = selected;
    if (injected !== undefined) pages = withInjected(pages, injected, this.figures);
    if (related !== undefined) pages = relatedLines(pages, related);
    if (relabel !== undefined) pages = relabelled(pages, relabel, this.figures);
    if (periods !== undefined) pages = byPeriod(pages, periods, this.figures);
    return grouping === undefined ? pages : grouped(pages, grouping);
  }

  private kept(pages: Pages, filter: Filter | undefined): Pages {
    return filter === undefined ? pages : where(pages, (line) => this.matches(filter, line));
  }
}

// eslint-disable-next-line @typescript-eslint/require-await -- pages are asynchronous; these lines are at hand
export async function* linesAsPages(lines: Line[]): Pages {
  yield lines;
}

function where(pages: Pages, test: (line: Line) => boolean): Pages {
  return eachPage(pages, (page) => page.filter(test));
}

/** Keeps the first and last so many entries. A negative count keeps all but those. */
function trimmed(pages: Pages, { head = 0, tail = 0 }: ListingSpec): Pages {
  return allAtOnce(pages, (lines) => {
    const count = lines.filter((line, index) => line.entry !== lines[index - 1]?.entry).length;
    let at = -1;
    return lines.filter((line, index) => {
      if (line.entry !== lines[index - 1]?.entry) at++;
      return (
        (head > 0 ? at < head : head < 0 && at >= -head) ||
        (tail > 0 ? count - at <= tail : tail < 0 && count - at > -tail)
      );
    });
  });
}
