import { addDays } from '@counterfoil/calendar';
import type { BusinessAnswers } from '@counterfoil/client';
import { roleOf } from '@counterfoil/ledger';
import { pipeline, stockReconciliation } from '@counterfoil/orders';
import type { BookSource } from '@counterfoil/read-models';
import { Minor } from '@counterfoil/records';
import { BookController, BookName, invalidField, ValidQuery } from '@counterfoil/service-kit';
import {
  builtInLedger,
  stockLedgers,
  stockOnHand,
  turnover,
  type StockLedger,
  type StockQuery,
} from '@counterfoil/stock';
import { Get, Inject } from '@nestjs/common';
import { ReadRoute } from '../http/answer-schemas';
import { momentOf, MomentParameters } from '../http/parameters';
import { ReportService } from '../report-service';
import { scopeOf } from '../statements';
import { DayParameters, RemainsParameters, TurnoverParameters } from './parameters';
import { recordNamed } from './records';

const anObject = { type: 'object' } as const;
const minorOf = ({ catalog }: BookSource): Minor => new Minor(catalog.settings?.currency ?? '');

@BookController('Stock')
export class StockController {
  constructor(@Inject(ReportService) private readonly reports: ReportService) {}

  @Get('stock')
  @ReadRoute('Stock on hand: quantity, value and average cost by item and warehouse', anObject)
  async onHand(
    @BookName() book: string,
    @ValidQuery(DayParameters) parameters: DayParameters,
  ): Promise<BusinessAnswers['stock']> {
    const source = await this.reports.source(book, momentOf(parameters));
    const minor = minorOf(source);
    return {
      position: source.position,
      currency: minor.currency,
      ...(await stockOnHand(source.records, minor, parameters.date)),
    };
  }

  @Get('stock/remains')
  @ReadRoute('What a stock ledger holds, by its dimensions', anObject)
  async remains(
    @BookName() book: string,
    @ValidQuery(RemainsParameters) parameters: RemainsParameters,
  ): Promise<BusinessAnswers['remains']> {
    const source = await this.reports.source(book, momentOf(parameters));
    const [ledger, query] = await queryOf(source, parameters);
    const rows = await turnover(source.records, ledger, { ...query, to: parameters.date });
    return {
      position: source.position,
      rows: rows.map(({ dimensions, closing }) => ({ dimensions, resources: closing })),
    };
  }

  @Get('stock/turnover')
  @ReadRoute("A stock ledger's opening, in, out and closing, by its dimensions", anObject)
  async turnover(
    @BookName() book: string,
    @ValidQuery(TurnoverParameters) parameters: TurnoverParameters,
  ): Promise<BusinessAnswers['turnover']> {
    const source = await this.reports.source(book, momentOf(parameters));
    const [ledger, query] = await queryOf(source, parameters);
    const { from, to } = scopeOf(parameters, source.catalog, this.reports.now);
    return {
      position: source.position,
      from,
      to,
      rows: await turnover(source.records, ledger, { ...query, from, to }),
    };
  }

  @Get('stock/pipeline')
  @ReadRoute('The lines of approved orders, by status and item', anObject)
  async pipeline(
    @BookName() book: string,
    @ValidQuery(MomentParameters) moment: MomentParameters,
  ): Promise<BusinessAnswers['pipeline']> {
    const { position, records } = await this.reports.source(book, momentOf(moment));
    return { position, rows: await pipeline(records) };
  }

  @Get('stock/reconciliation')
  @ReadRoute('The value of stock against the inventory accounts, with what explains the gap', anObject)
  async reconciliation(
    @BookName() book: string,
    @ValidQuery(DayParameters) parameters: DayParameters,
  ): Promise<BusinessAnswers['reconciliation']> {
    const source = await this.reports.source(book, momentOf(parameters));
    const { catalog, records, position } = source;
    const { date } = parameters;
    const minor = minorOf(source);
    const [totals = []] = await source.totals(
      [{ end: date && addDays(date, 1) }],
      ({ commodity }) => commodity === minor.currency,
    );
    const accounts = [...catalog.all('account').keys()].filter(
      (account) => roleOf(account, catalog) === 'inventory',
    );
    const balanceOf = (account: string): string =>
      minor.sum(
        totals.filter(({ series }) => series.account === account).map(({ quantity }) => quantity.quantity),
      );
    return {
      position,
      currency: minor.currency,
      ...(await stockReconciliation(records, minor, date, accounts, balanceOf)),
    };
  }
}

async function queryOf(
  source: BookSource,
  { ledger: name = builtInLedger.id, by, where }: RemainsParameters,
): Promise<[StockLedger, StockQuery]> {
  const ledger = name === builtInLedger.id ? builtInLedger : await recordNamed(source, stockLedgers, name);
  const known = (field: string, dimension: string): string => {
    if (ledger.dimensions.includes(dimension)) return dimension;
    throw invalidField(field, `the dimensions of ${ledger.id} are ${ledger.dimensions.join(', ')}`);
  };
  const values = (where?.split(/,(?=[^,=]*=)/) ?? []).map((pair): [string, string] => {
    const [dimension = '', ...value] = pair.split('=');
    return [known('where', value.length > 0 ? dimension : ''), value.join('=')];
  });
  return [
    ledger,
    {
      by: by
        ?.split(',')
        .filter(Boolean)
        .map((dimension) => known('by', dimension)),
      where: Object.fromEntries(values),
    },
  ];
}
