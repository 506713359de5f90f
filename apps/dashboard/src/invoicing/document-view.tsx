import { isZero, negate, withPlaces, type Quantity } from '@counterfoil/money';
import { postingDateOf } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useBook } from '../data/book';
import { EntryLink } from '../entries/entry-link';
import { formatMoney, formatPercent, formatQuantity, formatUnits, placesOf } from '../format/amounts';
import { formatDate } from '../format/dates';
import { happened, inWords } from '../format/words';
import { Icon } from '../ui/icon';
import { Facts } from '../ui/page';
import { Notice } from '../ui/states';
import { Table } from '../ui/table';
import { RecordLink, sideNames, type AnyDocument } from '../records/records';

interface ShownLine {
  description: string;
  note?: string;
  quantity?: Quantity;
  price?: Quantity;
  amount?: Quantity;
}

interface Shown {
  facts: Record<string, ReactNode>;
  lines: ShownLine[];
  /** The last stands out. */
  totals: Record<string, Quantity | false>;
  /** What it has settled, or what has settled it. */
  links?: { id?: string; date: string; label: string; amount: Quantity }[];
  entries?: { id: string; date: string; action: string }[];
}

const joined = (...parts: (string | false | undefined)[]): string => parts.filter(Boolean).join(' · ');

function shownOf(document: AnyDocument): Shown {
  const link = (id: string | undefined, label: string): ReactNode =>
    id && <RecordLink id={id}>{label}</RecordLink>;
  switch (document.list) {
    case 'invoices':
    case 'bills': {
      const { dueDate, terms, reference, method, progress, net, tax, gross, open, state } = document;
      return {
        facts: {
          Posted: postingDateOf(document) !== document.date && formatDate(postingDateOf(document)),
          Due: dueDate ? formatDate(dueDate) : terms && inWords(terms),
          Reference: reference,
          Method: joined(inWords(method), formatUnits(progress) !== '1' && `${formatPercent(progress)} done`),
          Contract: link(document.contract, 'Open the estimate'),
          Order: link(document.order, 'Open the order'),
        },
        lines: pricedLines(document),
        totals: {
          Net: net,
          Tax: tax,
          Withheld: document.withheld !== undefined && negate(document.withheld),
          Total: gross,
          'Still open': (state === 'approved' || state === 'paid') && open,
        },
        links: document.settlements.map(({ type, by, byNumber, date, amount }) => ({
          id: by,
          date,
          amount,
          label: byNumber ?? inWords(type),
        })),
        entries: entriesOf(document),
      };
    }
    case 'credit-notes':
    case 'payments': {
      const { allocations, refunds, unapplied, reference } = document;
      const isNote = document.list === 'credit-notes';
      return {
        facts: isNote
          ? { Credits: link(document.document, document.documentNumber ?? 'Open it'), Reference: reference }
          : {
              Account: document.account,
              Reference: reference,
              Fee: document.fee && formatQuantity(document.fee.amount),
            },
        lines: isNote ? pricedLines(document) : [],
        totals: {
          ...(isNote
            ? {
                Net: document.net,
                Tax: document.tax,
                Withheld: document.withheld !== undefined && negate(document.withheld),
                Total: document.gross,
              }
            : { Amount: document.amount }),
          'Not yet applied': !isZero(unapplied) && unapplied,
        },
        links: [
          ...allocations
            .filter(({ undoneOn }) => !undoneOn)
            .map(({ document: id, number, date, amount }) => ({
              id,
              date,
              amount,
              label: `Applied to ${number ?? 'a document'}`,
            })),
          ...refunds.map(({ date, amount }) => ({ date, amount, label: 'Refund' })),
        ],
        entries: isNote
          ? entriesOf(document)
          : document.entries.map((id) => ({ id, date: document.date, action: 'payment' })),
      };
    }
    case 'orders':
      return {
        facts: {
          Title: document.title,
          Contract: link(document.contract, 'Open the estimate'),
          Bills: document.bills.length > 0 && (
            <div className="actions">
              {document.bills.map((id, at) => (
                <RecordLink key={id} id={id}>
                  Bill {at + 1}
                </RecordLink>
              ))}
            </div>
          ),
        },
        lines: document.lines.map(({ status, received, billed, unitCost, ...line }) => ({
          ...{ ...line, price: unitCost },
          note:
            status &&
            joined(
              status === 'received'
                ? 'All received'
                : `${inWords(status)}, ${formatUnits(received)} received`,
              `${formatUnits(billed)} billed`,
            ),
        })),
        totals: { Received: document.received, Ordered: document.ordered },
      };
    case 'estimates':
      return {
        facts: {
          Title: document.title,
          Terms: inWords(document.terms),
          Margin: document.margin && formatPercent(document.margin, 1),
        },
        lines: document.lines.map(({ revenue, cost, costGroup, ...line }) => ({
          ...line,
          amount: revenue,
          note: `${inWords(costGroup)}, costing ${formatQuantity(cost)}`,
        })),
        totals: { Cost: document.cost, Profit: document.profit, Total: document.revenue },
      };
    case 'receipts':
      return {
        facts: {
          Type: inWords(document.type),
          Party: document.partyName,
          Account: document.account,
          For: document.description,
        },
        lines: document.split.map(({ account, amount, note, taxCode }) => ({
          description: account,
          amount,
          note: joined(note, taxCode && `with tax under ${taxCode}`),
        })),
        totals: { Total: document.amount },
        entries: document.entries.map((id) => ({ id, date: document.date, action: 'receipt' })),
      };
    case 'stock-documents':
      return {
        facts: { Type: inWords(document.type) },
        lines: document.lines.map(
          ({ description = '', warehouse, toWarehouse, quantity, unitCost, value, date }) => ({
            ...{ description, quantity, price: unitCost, amount: value },
            note: date ? formatDate(date) : [warehouse, toWarehouse].filter(Boolean).join(' to '),
          }),
        ),
        totals: {},
        entries: document.entries.map((id) => ({ id, date: document.date, action: document.type })),
      };
  }
}

function pricedLines({ lines }: Extract<AnyDocument, { gross: Quantity }>): ShownLine[] {
  return lines.map(({ account, net, taxes, discount, discountPercent, ...line }) => ({
    ...{ ...line, amount: net },
    note: joined(
      account,
      line.addsToCostOf && 'added to the cost of goods',
      ...taxes.map(({ code, percent, isWithheld }) =>
        percent ? `${formatUnits(percent)}% ${isWithheld ? 'withheld' : 'tax'}` : code,
      ),
      discount && `${formatQuantity(discount)} off`,
      discountPercent && `${formatUnits(discountPercent)}% off`,
    ),
  }));
}

function entriesOf({ history }: Extract<AnyDocument, { gross: Quantity }>): Shown['entries'] {
  return history.flatMap(({ entries, date, action }) => entries.map((id) => ({ id, date, action })));
}

export function DocumentView({ document }: { document: AnyDocument }): ReactNode {
  const book = useBook();
  const { facts, lines, totals, links = [], entries = [] } = shownOf(document);
  const currency = 'currency' in document ? document.currency : book.currency;
  const side =
    'side' in document
      ? document.side
      : ({ orders: 'purchase', estimates: 'sale' } as const)[document.list as string];
  const party = side &&
    'partyName' in document && {
      [sideNames[side].party]: (
        <RecordLink list={sideNames[side].parties} id={document.party ?? ''}>
          {document.partyName}
        </RecordLink>
      ),
    };
  return (
    <>
      {'warnings' in document &&
        document.warnings?.map((warning) => (
          <Notice key={warning} tone="warn">
            {warning}
          </Notice>
        ))}
      <Facts
        of={{
          ...party,
          Date: formatDate(document.date),
          ...facts,
          Rate:
            currency !== book.currency &&
            'rate' in document &&
            document.rate &&
            `${formatUnits(document.rate)} ${book.currency}`,
          Notes: document.notes,
        }}
      />
      <div className="card">
        {lines.length > 0 && (
          <Table
            label="Lines"
            rows={lines}
            columns={[
              {
                title: 'Description',
                kind: 'main',
                cell: ({ description, note }) => (
                  <>
                    {description}
                    <small>{note}</small>
                  </>
                ),
              },
              { title: 'Qty', kind: 'number', cell: ({ quantity }) => quantity && formatUnits(quantity) },
              {
                title: 'Price',
                kind: 'number',
                isExtra: true,
                cell: ({ price }) => price && formatQuantity(withPlaces(price, placesOf(currency))),
              },
              { title: 'Amount', kind: 'number', cell: ({ amount }) => amount && formatQuantity(amount) },
            ]}
          />
        )}
        <div className="totals">
          <Facts
            of={Object.fromEntries(
              Object.entries(totals).map(([name, quantity]) => [
                name,
                quantity && formatMoney({ quantity, commodity: currency }),
              ]),
            )}
          />
        </div>
      </div>
      {links.length > 0 && (
        <Section
          title="Payments and credits"
          rows={links.map(({ id, date, label, amount }) => [
            date,
            id ? (
              <RecordLink id={id} className="row-link">
                {label}
              </RecordLink>
            ) : (
              label
            ),
            formatQuantity(amount),
          ])}
        />
      )}
      {entries.length > 0 && (
        <Section
          title="Entries"
          rows={entries.map(({ id, date, action }) => [
            date,
            <EntryLink id={id}>{happened(action)}</EntryLink>,
            <Icon name="chevron" />,
          ])}
        />
      )}
    </>
  );
}

function Section({
  title,
  rows,
}: {
  title: string;
  rows: [date: string, what: ReactNode, end: ReactNode][];
}): ReactNode {
  return (
    <section>
      <h3>{title}</h3>
      <div className="card headless">
        <Table
          label={title}
          rows={rows}
          columns={[
            { title: 'Date', cell: ([date]) => <span className="muted">{formatDate(date)}</span> },
            { title: 'What', kind: 'main', cell: ([, what]) => what },
            { title: 'Detail', kind: 'number', cell: ([, , end]) => end },
          ]}
        />
      </div>
    </section>
  );
}
