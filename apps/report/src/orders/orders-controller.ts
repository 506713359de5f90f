import {
  orderQueries as routes,
  type ContractSummaryAnswer,
  type EstimateAnswer,
  type EstimatePage,
  type OrderAnswer,
  type OrderPage,
} from '@counterfoil/contract';
import { contractSummary, estimates, orders } from '@counterfoil/orders';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { momentOf } from '../moment';
import { recordNamed, RecordReads } from '../records/record-reads';
import { ReportService } from '../report-service';

@Controller()
export class OrdersController implements Serves<typeof routes> {
  constructor(
    @Inject(ReportService) private readonly reports: ReportService,
    @Inject(RecordReads) private readonly records: RecordReads,
  ) {}

  @Route(routes.listOrders)
  listOrders(@Valid() { book, query }: Input<typeof routes.listOrders>): Promise<OrderPage> {
    return this.records.list(book, orders, query);
  }

  @Route(routes.getOrder)
  getOrder(@Valid() { book, id, query }: Input<typeof routes.getOrder>): Promise<OrderAnswer> {
    return this.records.one(book, orders, id, query);
  }

  @Route(routes.listEstimates)
  listEstimates(@Valid() { book, query }: Input<typeof routes.listEstimates>): Promise<EstimatePage> {
    return this.records.list(book, estimates, query);
  }

  @Route(routes.getEstimate)
  getEstimate(@Valid() { book, id, query }: Input<typeof routes.getEstimate>): Promise<EstimateAnswer> {
    return this.records.one(book, estimates, id, query);
  }

  @Route(routes.getContractSummary)
  async getContractSummary(
    @Valid() { book, id, query }: Input<typeof routes.getContractSummary>,
  ): Promise<ContractSummaryAnswer> {
    const source = await this.reports.source(book, momentOf(query));
    const estimate = await recordNamed(source, estimates, id);
    return { position: source.position, ...(await contractSummary(source.records, estimate)) };
  }
}
