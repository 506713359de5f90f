/** What can be done to a document next. The server's `actions` say what its state allows; these say how it is asked. */
import type { BookClient, Positioned } from '@counterfoil/client';
import { subtract, type Quantity } from '@counterfoil/money';
import { exceeds, hasEffect } from '@counterfoil/records';
import type { AnyDocument } from '../records/records';

type StepField = 'date' | 'reason' | 'place' | 'reference' | 'rate' | 'discount';

export interface Step {
  label: string;
  done: string;
  explains?: string;
  kind?: 'primary' | 'danger';
  /** With none, and nothing to explain, it is done at once. */
  fields: StepField[];
  /** Asks for an amount, starting from this. */
  amount?: Quantity;
  /** Asks for a quantity of each of these lines. */
  lines?: { line: number; description: string; quantity: Quantity; isStocked?: boolean }[];
  send: (client: BookClient, body: StepBody, key: string) => Promise<Positioned & { id: string }>;
}

export interface StepBody extends Partial<
  Record<
    | 'date'
    | 'reason'
    | 'reference'
    | 'rate'
    | 'discount'
    | 'amount'
    | 'bankAmount'
    | 'account'
    | 'bankAccount',
    string
  >
> {
  lines?: { line: number; quantity: Quantity }[];
  returned?: boolean;
}

export function stepsFor(document: AnyDocument): Step[] {
  const { list, id, actions } = document;
  const act =
    (action: string, extra?: object): Step['send'] =>
    (client, body, key) =>
      client.business.act(list, id, action as never, { ...body, ...extra } as never, key);
  const step = (action: string, spec: Omit<Step, 'send'> & Partial<Step>, isUseful = true): Step[] =>
    isUseful && actions.includes(action) ? [{ send: act(action), ...spec }] : [];
  const rate: StepField[] =
    'bookCurrency' in document && 'currency' in document && document.currency !== document.bookCurrency
      ? ['rate']
      : [];
  const posts = list !== 'orders' && list !== 'estimates';
  const approval = {
    ...({ label: 'Approve', done: 'Approved', kind: 'primary' } as const),
    fields: ['date' as const, ...rate],
    explains: posts
      ? 'It takes effect on this date, and can no longer be edited.'
      : 'It can then no longer be edited.',
  };
  const submitAndApprove: Step['send'] = async (client, body, key) => {
    await act('submit')(client, {}, `${key}-submit`);
    return act('approve')(client, body, key);
  };

  return [
    ...step('approve', approval),
    ...step('submit', { ...approval, send: submitAndApprove }),
    ...step('submit', { label: 'Send for review', done: 'Sent for review', fields: [] }),
    ...step('return', { label: 'Return to draft', done: 'Returned to draft', fields: [] }),
    ...ownSteps(document, step, act, rate),
    ...step('cancel', {
      label: 'Discard',
      done: 'Discarded',
      kind: 'danger',
      fields: [],
      explains: 'It stays in the list as canceled, and cannot be used again.',
    }),
    ...step('void', {
      label: 'Void',
      done: 'Voided',
      kind: 'danger',
      fields: posts ? ['date', 'reason'] : ['date'],
      explains: posts ? 'Everything that it posted is reversed on this date.' : 'This cannot be undone.',
    }),
  ];
}

function ownSteps(
  document: AnyDocument,
  step: (action: string, spec: Omit<Step, 'send'> & Partial<Step>, isUseful?: boolean) => Step[],
  act: (action: string, extra?: object) => Step['send'],
  rate: StepField[],
): Step[] {
  switch (document.list) {
    case 'invoices':
    case 'bills': {
      const { id, open, lines } = document;

      const credit: Step['send'] = (client, { date, lines: credited = [], returned }, key) => {
        const credits = credited.map((own) => ({
          ...own,
          returned: returned && lines[own.line]?.stock !== undefined,
        }));
        return client.business.create('credit-notes', { document: id, date, credits }, key);
      };
      const creditable = lines.map(({ description, quantity, stock }, line) => ({
        line,
        description,
        quantity,
        isStocked: stock !== undefined,
      }));
      return [
        ...step('pay', {
          label: 'Record payment',
          done: 'Payment recorded',
          kind: 'primary',
          amount: open,
          fields: ['date', 'place', 'reference', 'discount', ...rate],
        }),
        ...(hasEffect(document)
          ? [
              {
                label: 'Credit',
                done: 'Credit note drafted',
                explains: 'This drafts a credit note for these quantities.',
                fields: ['date' as const],
                lines: creditable,
                send: credit,
              },
            ]
          : []),
        ...step('write-off', {
          label: 'Write off',
          done: 'Written off',
          amount: open,
          fields: ['date', 'reason'],
        }),
        ...step('reverse-payment', {
          label: 'Reverse payment',
          done: 'Payment reversed',
          explains: 'The latest payment is taken back.',
          fields: ['date', 'reason'],
        }),
        ...step('reverse-write-off', {
          label: 'Reverse write-off',
          done: 'Write-off reversed',
          fields: ['date', 'reason'],
        }),
      ];
    }
    case 'payments':
    case 'credit-notes': {
      const { unapplied } = document;
      return [
        ...step('apply', {
          label: 'Apply credit',
          done: 'Credit applied',
          kind: 'primary',
          explains: 'It goes to the open documents, oldest due first.',
          fields: ['date'],
        }),
        ...step('refund', {
          label: 'Refund',
          done: 'Refund recorded',
          amount: unapplied,
          fields: ['date', 'place', ...rate],
        }),
      ];
    }
    case 'orders': {
      const { id, lines } = document;
      const left = (field: 'received' | 'billed'): NonNullable<Step['lines']> =>
        lines.flatMap((own, line) =>
          own.status !== 'canceled' &&
          exceeds(own.quantity, own[field]) &&
          (field === 'received' || own.status !== 'not-ordered')
            ? { line, description: own.description, quantity: subtract(own.quantity, own[field]) }
            : [],
        );
      const unordered = lines.flatMap(({ status }, line) => (status === 'not-ordered' ? { line } : []));
      const [awaited, unbilled] = [left('received'), left('billed')];
      return [
        ...step(
          'receive',
          {
            label: 'Receive goods',
            done: 'Goods received',
            kind: 'primary',
            fields: ['date'],
            lines: awaited,
          },
          awaited.length > 0,
        ),
        ...step(
          'mark',
          {
            label: 'Mark as ordered',
            done: 'Marked as ordered',
            fields: [],
            send: act('mark', { status: 'ordered', lines: unordered }),
          },
          unordered.length > 0,
        ),
        ...step(
          'bill',
          {
            label: 'Make bill',
            done: 'Bill drafted',
            fields: ['date', 'reference', ...rate],
            lines: unbilled,
            send: (client, body, key) => client.business.billOrder(id, body, key),
          },
          unbilled.length > 0,
        ),
        ...step(
          'fulfil',
          { label: 'Fulfil', done: 'Order fulfilled', explains: 'Its bills must be paid.', fields: ['date'] },
          awaited.length + unbilled.length === 0,
        ),
      ];
    }
    case 'estimates':
      return step('complete', {
        label: 'Complete',
        done: 'Contract completed',
        explains: 'No further document can be bound to it.',
        fields: ['date'],
      });
    case 'stock-documents':
      return step('accept', {
        label: 'Accept count',
        done: 'Count accepted',
        kind: 'primary',
        explains: 'Shortages and surpluses are posted.',
        fields: [],
      });
    case 'receipts':
      return [];
  }
}
