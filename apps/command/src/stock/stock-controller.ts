import {
  stockCommands as routes,
  type ItemAnswer,
  type StockDocumentAnswer,
  type StockLedgerAnswer,
  type UnitOfMeasureAnswer,
} from '@counterfoil/contract';
import { enterStockDocument, withdrawStockDocument } from '@counterfoil/invoicing';
import { review, saveMaster } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { acceptCount, items, stockDocuments, stockLedgers, unitsOfMeasure } from '@counterfoil/stock';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class StockController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createItem)
  createItem(@Valid() input: Input<typeof routes.createItem>): Promise<ItemAnswer> {
    return this.records.run(input, items, (work) => saveMaster(work, items, undefined, input.body));
  }

  @Route(routes.putItem)
  putItem(@Valid() input: Input<typeof routes.putItem>): Promise<ItemAnswer> {
    return this.records.run(input, items, (work) => saveMaster(work, items, input.id, input.body));
  }

  @Route(routes.putUnitOfMeasure)
  putUnitOfMeasure(@Valid() input: Input<typeof routes.putUnitOfMeasure>): Promise<UnitOfMeasureAnswer> {
    return this.records.run(input, unitsOfMeasure, (work) =>
      saveMaster(work, unitsOfMeasure, input.id, input.body),
    );
  }

  @Route(routes.putStockLedger)
  putStockLedger(@Valid() input: Input<typeof routes.putStockLedger>): Promise<StockLedgerAnswer> {
    return this.records.run(input, stockLedgers, (work) =>
      saveMaster(work, stockLedgers, input.id, input.body),
    );
  }

  @Route(routes.createStockDocument)
  createStockDocument(
    @Valid() input: Input<typeof routes.createStockDocument>,
  ): Promise<StockDocumentAnswer> {
    return this.records.run(input, stockDocuments, (work) => enterStockDocument(work, input.body));
  }

  @Route(routes.acceptStockCount)
  acceptStockCount(@Valid() input: Input<typeof routes.acceptStockCount>): Promise<StockDocumentAnswer> {
    return this.records.run(input, stockDocuments, (work) => acceptCount(work, input.id));
  }

  @Route(routes.cancelStockCount)
  cancelStockCount(@Valid() input: Input<typeof routes.cancelStockCount>): Promise<StockDocumentAnswer> {
    return this.records.run(input, stockDocuments, (work) =>
      review(work, stockDocuments, input.id, 'cancel', input.body),
    );
  }

  @Route(routes.voidStockDocument)
  voidStockDocument(@Valid() input: Input<typeof routes.voidStockDocument>): Promise<StockDocumentAnswer> {
    return this.records.run(input, stockDocuments, (work) =>
      withdrawStockDocument(work, input.id, input.body),
    );
  }
}
