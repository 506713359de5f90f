import { addDays } from '@counterfoil/calendar';
import {
  stockQueries as routes,
  type ItemAnswer,
  type ItemPage,
  type MovementSetAnswer,
  type MovementSetPage,
  type PipelineAnswer,
  type RemainsAnswer,
  type RemainsParameters,
  type StockAnswer,
  type StockDocumentAnswer,
  type StockDocumentPage,
  type StockLedgerAnswer,
  type StockLedgerPage,
  type StockReconciliationAnswer,
  type TurnoverAnswer,
  type UnitOfMeasureAnswer,
  type UnitOfMeasurePage,
} from '@counterfoil/contract';
import { roleOf } from '@counterfoil/ledger';
import { pipeline, stockReconciliation } from '@counterfoil/orders';
import type { BookSource } from '@counterfoil/read-models';
import { firstOpenDay, Minor } from '@counterfoil/records';
import { invalidField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import {
  builtInLedger,
  items,
  movementSets,
  stockDocuments,
  stockLedgers,
  stockOnHand,
  turnover,
  unitsOfMeasure,
  type StockLedger,
  type StockQuery,
} from '@counterfoil/stock';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { recordNamed, RecordReads } from '../records/record-reads';
import { ReportService } from '../report-service';
import { scopeOf } from '../scope';

@Controller()
export class StockController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(RecordReads) private readonly records: RecordReads,
  ) {}

  @Route(routes.listItems)
  listItems(@Valid() { book, query }: Input<typeof routes.listItems>): Promise<ItemPage> {
    return this.records.list(book, items, query);
  }

  @Route(routes.getItem)
  getItem(@Valid() { book, id, query }: Input<typeof routes.getItem>): Promise<ItemAnswer> {
    return this.records.one(book, items, id, query);
  }

  @Route(routes.listUnitsOfMeasure)
  listUnitsOfMeasure(
    @Valid() { book, query }: Input<typeof routes.listUnitsOfMeasure>,
  ): Promise<UnitOfMeasurePage> {
    return this.records.list(book, unitsOfMeasure, query);
  }

  @Route(routes.getUnitOfMeasure)
  getUnitOfMeasure(
    @Valid() { book, id, query }: Input<typeof routes.getUnitOfMeasure>,
  ): Promise<UnitOfMeasureAnswer> {
    return this.records.one(book, unitsOfMeasure, id, query);
  }

  @Route(routes.listStockLedgers)
  listStockLedgers(
    @Valid() { book, query }: Input<typeof routes.listStockLedgers>,
  ): Promise<StockLedgerPage> {
    return this.records.list(book, stockLedgers, query);
  }

  @Route(routes.getStockLedger)
  getStockLedger(
    @Valid() { book, id, query }: Input<typeof routes.getStockLedger>,
  ): Promise<StockLedgerAnswer> {
    return this.records.one(book, stockLedgers, id, query);
  }

  @Route(routes.listStockDocuments)
  listStockDocuments(
    @Valid() { book, query }: Input<typeof routes.listStockDocuments>,
  ): Promise<StockDocumentPage> {
    return this.records.list(book, stockDocuments, query);
  }

  @Route(routes.getStockDocument)
  getStockDocument(
    @Valid() { book, id, query }: Input<typeof routes.getStockDocument>,
  ): Promise<StockDocumentAnswer> {
    return this.records.one(book, stockDocuments, id, query);
  }

  @Route(routes.listStockMovements)
  listStockMovements(
    @Valid() { book, query }: Input<typeof routes.listStockMovements>,
  ): Promise<MovementSetPage> {
    return this.records.list(book, movementSets, query);
  }

  @Route(routes.getStockMovement)
  getStockMovement(
    @Valid() { book, id, query }: Input<typeof routes.getStockMovement>,
  ): Promise<MovementSetAnswer> {
    return this.records.one(book, movementSets, id, query);
  }

  @Route(routes.getStock)
  async getStock(@Valid() { book, query }: Input<typeof routes.getStock>): Promise<StockAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const minor = minorOf(source);
    return {
      position: source.position,
      currency: minor.currency,
      ...(await stockOnHand(source.records, minor, query.date)),
    };
  }

  @Route(routes.getStockRemains)
  async getStockRemains(
    @Valid() { book, query }: Input<typeof routes.getStockRemains>,
  ): Promise<RemainsAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const [ledger, selection] = await queryOf(source, query);
    const rows = await turnover(source.records, ledger, { ...selection, to: query.date });
    return {
      position: source.position,
      rows: rows.map(({ dimensions, closing }) => ({ dimensions, resources: closing })),
    };
  }

  @Route(routes.getStockTurnover)
  async getStockTurnover(
    @Valid() { book, query }: Input<typeof routes.getStockTurnover>,
  ): Promise<TurnoverAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const [ledger, selection] = await queryOf(source, query);
    const { from, to } = scopeOf(query, source.catalog, this.reports.now);
    return {
      position: source.position,
      from,
      to,
      rows: await turnover(source.records, ledger, { ...selection, from, to }),
    };
  }

  @Route(routes.getStockPipeline)
  async getStockPipeline(
    @Valid() { book, query }: Input<typeof routes.getStockPipeline>,
  ): Promise<PipelineAnswer> {
    const { position, records } = await this.reports.source(book, momentOf(query));
    return { position, rows: await pipeline(records) };
  }

  @Route(routes.getStockReconciliation)
  async getStockReconciliation(
    @Valid() { book, query }: Input<typeof routes.getStockReconciliation>,
  ): Promise<StockReconciliationAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const { catalog, records, position } = source;
    const { date } = query;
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
      ...(await stockReconciliation(records, minor, date, accounts, balanceOf, firstOpenDay(catalog))),
    };
  }
}

const minorOf = ({ catalog }: BookSource): Minor => new Minor(catalog.settings?.currency ?? '');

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
