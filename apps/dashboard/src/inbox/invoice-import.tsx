import type { EInvoice, AttachmentUpload } from '@counterfoil/client';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useWrite } from '../data/writes';
import { formatMoney, formatQuantity, formatUnits } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { listOfDocument } from '../records/records';
import { Button } from '../ui/button';
import { Facts } from '../ui/page';
import { ErrorNotice } from '../ui/states';
import { Table } from '../ui/table';

export function InvoiceImport({
  invoice,
  xml,
  original,
}: {
  invoice: EInvoice;
  xml: string;
  original: AttachmentUpload;
}): ReactNode {
  const { setFilters } = useFilters();
  const { run, isBusy, error } = useWrite();
  const { kind, number, issueDate, seller, buyer, lines, adjustments, currency } = invoice;
  const money = (quantity: string): string => formatMoney({ quantity, commodity: currency });
  async function record(side: Side): Promise<void> {
    // The book knows an e-invoice by its seller and number, so one that comes twice is not recorded twice.
    const accepted = await run(async (client, id) => {
      const answer = await client.business.publish({
        source: 'dashboard',
        id,
        type: `counterfoil.einvoice.${side}`,
        data: xml,
      });
      // The server has kept the XML. The file itself may be more, such as a PDF around it.
      const { position } = await client.attachments.upload({ ...original, to: answer.document?.id });
      return { ...answer, position };
    }, 'E-invoice recorded');
    const id = accepted?.document?.id;
    if (id !== undefined) setFilters({ record: `${listOfDocument(id) ?? ''}/${id}` });
  }
  return (
    <>
      <Facts
        of={{
          [inWords(invoice.terms?.type.name ?? kind)]: number,
          Date: formatDate(issueDate),
          Seller: seller.name,
          Buyer: buyer.name,
        }}
      />
      <div className="card">
        <Table
          label="Lines"
          rows={[...lines, ...adjustments]}
          columns={[
            { title: 'Description', kind: 'main', cell: ({ description }) => description },
            { title: 'Qty', kind: 'number', cell: ({ quantity }) => quantity && formatUnits(quantity) },
            { title: 'Amount', kind: 'number', cell: ({ net }) => formatQuantity(net) },
          ]}
        />
        <div className="totals">
          <Facts
            of={{
              Net: money(invoice.net),
              Tax: money(invoice.tax),
              Total: money(invoice.gross),
              Payable: money(invoice.payable),
            }}
          />
        </div>
      </div>
      <ErrorNotice error={error} />
      <div className="actions">
        <Button kind="primary" isBusy={isBusy} onClick={() => void record('purchase')}>
          Record as a purchase
        </Button>
        <Button isBusy={isBusy} onClick={() => void record('sale')}>
          Record as a sale
        </Button>
      </div>
    </>
  );
}
