import { orderCommands as routes, type OrderAnswer, type TradeAnswer } from '@counterfoil/contract';
import { billOrderLines, receiveOrderGoods } from '@counterfoil/invoicing';
import { bills } from '@counterfoil/open-items';
import {
  approveOrder,
  checkOrder,
  endOrder,
  markOrder,
  moveOrderGoods,
  orders,
  saveOrderDraft,
} from '@counterfoil/orders';
import { review } from '@counterfoil/records';
import { Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { RecordCommands } from '../records/record-commands';

@Controller()
export class OrdersController implements Serves<typeof routes> {
  constructor(@Inject(RecordCommands) private readonly records: RecordCommands) {}

  @Route(routes.createOrder)
  createOrder(@Valid() input: Input<typeof routes.createOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => saveOrderDraft(work, undefined, input.body));
  }

  @Route(routes.editOrder)
  editOrder(@Valid() input: Input<typeof routes.editOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => saveOrderDraft(work, input.id, input.body));
  }

  @Route(routes.addOrderLines)
  addOrderLines(@Valid() input: Input<typeof routes.addOrderLines>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => saveOrderDraft(work, input.id, input.body, 'add-lines'));
  }

  @Route(routes.submitOrder)
  submitOrder(@Valid() input: Input<typeof routes.submitOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) =>
      review(work, orders, input.id, 'submit', input.body, checkOrder),
    );
  }

  @Route(routes.returnOrder)
  returnOrder(@Valid() input: Input<typeof routes.returnOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) =>
      review(work, orders, input.id, 'return', input.body, checkOrder),
    );
  }

  @Route(routes.cancelOrder)
  cancelOrder(@Valid() input: Input<typeof routes.cancelOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) =>
      review(work, orders, input.id, 'cancel', input.body, checkOrder),
    );
  }

  @Route(routes.approveOrder)
  approveOrder(@Valid() input: Input<typeof routes.approveOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => approveOrder(work, input.id, input.body));
  }

  @Route(routes.markOrder)
  markOrder(@Valid() input: Input<typeof routes.markOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => markOrder(work, input.id, input.body));
  }

  @Route(routes.receiveOrderGoods)
  receiveOrderGoods(@Valid() input: Input<typeof routes.receiveOrderGoods>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => receiveOrderGoods(work, input.id, input.body));
  }

  @Route(routes.returnOrderGoods)
  returnOrderGoods(@Valid() input: Input<typeof routes.returnOrderGoods>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) =>
      moveOrderGoods(work, input.id, 'return-goods', input.body),
    );
  }

  @Route(routes.billOrder)
  billOrder(@Valid() input: Input<typeof routes.billOrder>): Promise<TradeAnswer> {
    return this.records.run(input, bills, (work) => billOrderLines(work, input.id, input.body));
  }

  @Route(routes.fulfilOrder)
  fulfilOrder(@Valid() input: Input<typeof routes.fulfilOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => endOrder(work, input.id, 'fulfil', input.body));
  }

  @Route(routes.voidOrder)
  voidOrder(@Valid() input: Input<typeof routes.voidOrder>): Promise<OrderAnswer> {
    return this.records.run(input, orders, (work) => endOrder(work, input.id, 'void', input.body));
  }
}
