import type { ReactNode } from 'react';
import type { AnyDocument } from '../records/records';
import { Download } from '../ui/download';

const eInvoices = [
  { format: 'factur-x', label: 'Factur-X', ending: 'factur-x.pdf' },
  { format: 'ubl', label: 'UBL', ending: 'ubl.xml' },
  { format: 'cii', label: 'CII', ending: 'cii.xml' },
] as const;

export function DocumentDownloads({ document }: { document: AnyDocument }): ReactNode {
  if (document.list !== 'invoices' && document.list !== 'credit-notes') return null;
  const { list, id, number = id, side, state } = document;
  const isIssued = side === 'sale' && (state === 'approved' || state === 'paid');
  return (
    <>
      <Download file={`${number}.pdf`} read={(client, moment) => client.business.pdf(list, id, moment)}>
        PDF
      </Download>
      {isIssued &&
        eInvoices.map(({ format, label, ending }) => (
          <Download
            key={format}
            file={`${number}.${ending}`}
            read={(client, moment) => client.business.eInvoice(list, id, format, moment)}
          >
            {label}
          </Download>
        ))}
    </>
  );
}
