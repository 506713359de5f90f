import { DatedBody, RatedBody } from '../common/document-fields';
import { bookRoutes, json } from '../declare/route';
import type { TradeAnswer } from '../invoicing/answers';
import type { OrderAnswer } from './answers';
import { GoodsBody, MarkBody, OrderBillBody, OrderBody, OrderLinesBody } from './requests';

export const orderCommands = bookRoutes('Orders and estimates', {
  createOrder: {
    endpoint: 'POST /orders',
    permission: 'write',
    summary: 'Add a draft purchase order',
    status: 201,
    body: OrderBody,
    answer: json<OrderAnswer>(),
  },
  editOrder: {
    endpoint: 'PUT /orders/:id',
    permission: 'write',
    summary: 'Change a draft',
    body: OrderBody,
    answer: json<OrderAnswer>(),
  },
  addOrderLines: {
    endpoint: 'POST /orders/:id/add-lines',
    permission: 'write',
    summary: 'Add lines to a draft',
    body: OrderLinesBody,
    answer: json<OrderAnswer>(),
  },
  submitOrder: {
    endpoint: 'POST /orders/:id/submit',
    permission: 'write',
    summary: 'Send a draft for review',
    body: DatedBody,
    answer: json<OrderAnswer>(),
  },
  returnOrder: {
    endpoint: 'POST /orders/:id/return',
    permission: 'write',
    summary: 'Make it a draft again',
    body: DatedBody,
    answer: json<OrderAnswer>(),
  },
  cancelOrder: {
    endpoint: 'POST /orders/:id/cancel',
    permission: 'write',
    summary: 'Drop it before approval',
    body: DatedBody,
    answer: json<OrderAnswer>(),
  },
  approveOrder: {
    endpoint: 'POST /orders/:id/approve',
    permission: 'write',
    summary: 'Approve it',
    body: RatedBody,
    answer: json<OrderAnswer>(),
  },
  markOrder: {
    endpoint: 'POST /orders/:id/mark',
    permission: 'write',
    summary: 'Set the status of lines',
    body: MarkBody,
    answer: json<OrderAnswer>(),
  },
  receiveOrderGoods: {
    endpoint: 'POST /orders/:id/receive',
    permission: 'write',
    summary: 'Take goods into stock',
    body: GoodsBody,
    answer: json<OrderAnswer>(),
  },
  returnOrderGoods: {
    endpoint: 'POST /orders/:id/return-goods',
    permission: 'write',
    summary: 'Send received goods back',
    body: GoodsBody,
    answer: json<OrderAnswer>(),
  },
  billOrder: {
    endpoint: 'POST /orders/:id/bill',
    permission: 'write',
    summary: 'Make a draft bill of lines, and answer with it',
    body: OrderBillBody,
    answer: json<TradeAnswer>(),
  },
  fulfilOrder: {
    endpoint: 'POST /orders/:id/fulfil',
    permission: 'write',
    summary: 'End it, with all received, billed and paid',
    body: DatedBody,
    answer: json<OrderAnswer>(),
  },
  voidOrder: {
    endpoint: 'POST /orders/:id/void',
    permission: 'write',
    summary: 'End it, with nothing received or billed',
    body: DatedBody,
    answer: json<OrderAnswer>(),
  },
});
