import {
  approveCreditNote,
  approveTrade,
  billOrderLines,
  checkTotal,
  createCreditNote,
  createTrade,
  editCreditNote,
  editTrade,
  reverseWriteOff,
  setProgress,
  settleTrade,
  voidCreditNote,
  voidTrade,
  writeOff,
} from '@counterfoil/invoicing';
import { bills, creditNotes, payments, tradesOn, type FundsKind } from '@counterfoil/open-items';
import {
  approveOrder,
  checkEstimate,
  checkOrder,
  endOrder,
  estimates,
  markOrder,
  moveEstimate,
  moveOrderGoods,
  orders,
  saveEstimate,
  saveOrderDraft,
} from '@counterfoil/orders';
import { customers, vendors } from '@counterfoil/parties';
import {
  applyFunds,
  bankAccounts,
  payTrade,
  receipts,
  recordPayment,
  recordReceipt,
  refundFunds,
  revaluations,
  revalue,
  reversePayment,
  unapplyFunds,
  voidPayment,
  voidReceipt,
  voidRevaluation,
} from '@counterfoil/payments';
import {
  review,
  saveMaster,
  titleOf,
  UnitOfWork,
  type Document,
  type DocumentKind,
  type MasterKind,
  type Side,
} from '@counterfoil/records';
import { invalidField, NoParameters } from '@counterfoil/service-kit';
import {
  acceptCount,
  createStockDocument,
  items,
  stockDocuments,
  stockLedgers,
  unitsOfMeasure,
  voidStockDocument,
} from '@counterfoil/stock';
import { taxCodes } from '@counterfoil/tax';
import type { Type } from '@nestjs/common';
import { DatedBody, ReasonBody } from './fields';
import { jobController, jobRoute as route, type JobRoute } from './job-controller';
import * as Masters from './master-bodies';
import * as Orders from './order-bodies';
import * as Trades from './trade-bodies';

function masterRoutes(
  kind: MasterKind,
  body: Type<Masters.MasterBody>,
  { isNamedByCaller = false } = {},
): JobRoute[] {
  const title = titleOf(kind);
  const put = route(kind, ':id', `Add or change the ${title} with this id`, body, (work, input, id) =>
    saveMaster(work, kind, id, input),
  );
  const post = route(kind, '', `Add a new ${title}`, body, (work, input) =>
    saveMaster(work, kind, undefined, input),
  );
  return isNamedByCaller ? [put] : [post, put];
}

function reviewRoutes<Kept extends Document>(
  kind: DocumentKind<Kept>,
  check: (document: Kept) => void,
): JobRoute[] {
  const summaries = {
    submit: 'Send a draft for review',
    return: 'Make it a draft again',
    cancel: 'Drop it before approval',
  };
  return (['submit', 'return', 'cancel'] as const).map((action) =>
    route(kind, `:id/${action}`, summaries[action], DatedBody, (work, body, id) =>
      review(work, kind, id, action, body, check),
    ),
  );
}

function tradeRoutes(side: Side): JobRoute[] {
  const kind = tradesOn(side);
  const action = <Body extends object>(
    name: string,
    summary: string,
    body: Type<Body>,
    run: (work: UnitOfWork, side: Side, id: string, body: Body) => unknown,
  ): JobRoute => route(kind, `:id/${name}`, summary, body, (work, input, id) => run(work, side, id, input));
  return [
    route(kind, '', `Add a draft ${kind.name}`, Trades.TradeBody, (work, body) =>
      createTrade(work, side, body),
    ),
    route(kind, ':id', 'Change a draft', Trades.TradeBody, (work, body, id) =>
      editTrade(work, side, id, body),
    ),
    route(kind, ':id/add-lines', 'Add lines to a draft', Trades.LinesBody, (work, body, id) =>
      editTrade(work, side, id, body, 'add-lines'),
    ),
    ...reviewRoutes(kind, checkTotal),
    action('approve', 'Approve it, which posts it under accrual', Trades.ApprovalBody, approveTrade),
    action('progress', 'Set how much is earned', Trades.ProgressBody, setProgress),
    action('pay', 'Record a payment of it', Trades.PayBody, payTrade),
    action('settle', 'Earn all of it, and pay what is open', Trades.SettleBody, settleTrade),
    action('reverse-payment', 'Take a payment back', Trades.ReversePaymentBody, reversePayment),
    action('write-off', 'Give up what is open, or part of it', Trades.WriteOffBody, writeOff),
    action('reverse-write-off', 'Take the latest write-off back', ReasonBody, reverseWriteOff),
    action('void', 'Reverse all that it posted', ReasonBody, voidTrade),
  ];
}

function fundsRoutes(kind: FundsKind): JobRoute[] {
  return [
    route(kind, ':id/apply', 'Settle documents with what is unapplied', Trades.ApplyBody, (work, body, id) =>
      applyFunds(work, kind, id, body),
    ),
    route(kind, ':id/unapply', 'Take it back from one document', Trades.UnapplyBody, (work, body, id) =>
      unapplyFunds(work, kind, id, body),
    ),
    route(kind, ':id/refund', 'Pay back what is unapplied', Trades.RefundBody, (work, body, id) =>
      refundFunds(work, kind, id, body),
    ),
  ];
}

const masters = [
  ...masterRoutes(customers, Masters.CustomerBody),
  ...masterRoutes(vendors, Masters.VendorBody),
  ...masterRoutes(items, Masters.ItemBody),
  ...masterRoutes(bankAccounts, Masters.BankAccountBody),
  ...masterRoutes(unitsOfMeasure, Masters.UnitOfMeasureBody, { isNamedByCaller: true }),
  ...masterRoutes(taxCodes, Masters.TaxCodeBody, { isNamedByCaller: true }),
  ...masterRoutes(stockLedgers, Masters.StockLedgerBody, { isNamedByCaller: true }),
];

const money = [
  route(creditNotes, '', 'Add a draft credit note', Trades.CreditNoteBody, createCreditNote),
  route(creditNotes, ':id', 'Change a draft', Trades.CreditNoteBody, (work, body, id) =>
    editCreditNote(work, id, body),
  ),
  ...reviewRoutes(creditNotes, checkTotal),
  route(creditNotes, ':id/approve', 'Approve and post it', Trades.RatedBody, (work, body, id) =>
    approveCreditNote(work, id, body),
  ),
  ...fundsRoutes(creditNotes),
  route(creditNotes, ':id/void', 'Reverse all that it posted', ReasonBody, (work, body, id) =>
    voidCreditNote(work, id, body),
  ),
  route(
    payments,
    '',
    'Record a payment of one document, several or none',
    Trades.PaymentBody,
    (work, { onAccount, ...body }) => {
      if (onAccount && body.allocations) throw invalidField('onAccount', 'give it or allocations, not both');
      return recordPayment(work, onAccount ? { ...body, allocations: [] } : body);
    },
  ),
  ...fundsRoutes(payments),
  route(payments, ':id/void', 'Reverse all that it posted', ReasonBody, (work, body, id) =>
    voidPayment(work, id, body),
  ),
  route(receipts, '', 'Record money that moved with no invoice or bill', Trades.ReceiptBody, recordReceipt),
  route(receipts, ':id/void', 'Reverse it, by default on its own date', ReasonBody, (work, body, id) =>
    voidReceipt(work, id, body),
  ),
  route(revaluations, '', 'Restate foreign balances for one day', Trades.RevaluationBody, revalue),
  route(revaluations, ':id/void', 'Reverse it on its own dates', NoParameters, (work, _, id) =>
    voidRevaluation(work, id),
  ),
];

const estimating = [
  route(estimates, '', 'Add a draft estimate', Orders.EstimateBody, (work, body) =>
    saveEstimate(work, undefined, body),
  ),
  route(estimates, ':id', 'Change a draft', Orders.EstimateBody, (work, body, id) =>
    saveEstimate(work, id, body),
  ),
  route(estimates, ':id/add-lines', 'Add lines to a draft', Orders.EstimateLinesBody, (work, body, id) =>
    saveEstimate(work, id, body, 'add-lines'),
  ),
  ...reviewRoutes(estimates, checkEstimate),
  ...(
    [
      ['approve', 'Make it a contract'],
      ['complete', 'End the contract as done'],
      ['void', 'End a contract that nothing is bound to'],
    ] as const
  ).map(([action, summary]) =>
    route(estimates, `:id/${action}`, summary, DatedBody, (work, body, id) =>
      moveEstimate(work, id, action, body),
    ),
  ),
];

const ordering = [
  route(orders, '', 'Add a draft purchase order', Orders.OrderBody, (work, body) =>
    saveOrderDraft(work, undefined, body),
  ),
  route(orders, ':id', 'Change a draft', Orders.OrderBody, (work, body, id) =>
    saveOrderDraft(work, id, body),
  ),
  route(orders, ':id/add-lines', 'Add lines to a draft', Orders.OrderLinesBody, (work, body, id) =>
    saveOrderDraft(work, id, body, 'add-lines'),
  ),
  ...reviewRoutes(orders, checkOrder),
  route(orders, ':id/approve', 'Approve it', DatedBody, (work, body, id) => approveOrder(work, id, body)),
  route(orders, ':id/mark', 'Set the status of lines', Orders.MarkBody, (work, body, id) =>
    markOrder(work, id, body),
  ),
  ...(
    [
      ['receive', 'Take goods into stock'],
      ['return-goods', 'Send received goods back'],
    ] as const
  ).map(([action, summary]) =>
    route(orders, `:id/${action}`, summary, Orders.GoodsBody, (work, body, id) =>
      moveOrderGoods(work, id, action, body),
    ),
  ),
  {
    ...route(
      orders,
      ':id/bill',
      'Make a draft bill of lines, and answer with it',
      Orders.OrderBillBody,
      (work, body, id) => billOrderLines(work, id, body),
    ),
    answersWith: bills,
  },
  ...(
    [
      ['fulfil', 'End it, with all received, billed and paid'],
      ['void', 'End it, with nothing received or billed'],
    ] as const
  ).map(([action, summary]) =>
    route(orders, `:id/${action}`, summary, DatedBody, (work, body, id) => endOrder(work, id, action, body)),
  ),
];

const stock = [
  route(
    stockDocuments,
    '',
    'Receive, issue, transfer or count stock',
    Orders.StockDocumentBody,
    createStockDocument,
  ),
  route(stockDocuments, ':id/accept', 'Post the differences of a count', NoParameters, (work, _, id) =>
    acceptCount(work, id),
  ),
  route(stockDocuments, ':id/cancel', 'Drop a count', DatedBody, (work, body, id) =>
    review(work, stockDocuments, id, 'cancel', body),
  ),
  route(stockDocuments, ':id/void', 'Reverse its movements and entries', ReasonBody, (work, body, id) =>
    voidStockDocument(work, id, body),
  ),
];

export const businessRoutes: Record<string, JobRoute[]> = {
  'Master data': masters,
  'Invoices and bills': [...tradeRoutes('sale'), ...tradeRoutes('purchase')],
  'Payments and credits': money,
  'Orders and estimates': [...ordering, ...estimating],
  Stock: stock,
};

export const businessControllers: Type[] = Object.entries(businessRoutes).map(([tag, routes]) =>
  jobController(tag, routes),
);
