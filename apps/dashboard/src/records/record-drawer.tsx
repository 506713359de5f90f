import type { RecordOf } from '@counterfoil/client';
import { addressLines } from '@counterfoil/ledger';
import type { Side } from '@counterfoil/records';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Attachments } from '../attachments/attachments';
import { History } from '../audit/history';
import { useFilters, usePlace } from '../data/address';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { formatQuantity } from '../format/amounts';
import { formatDate, formatDays } from '../format/dates';
import { capitalised, inWords } from '../format/words';
import { CopyButtons } from '../invoicing/copy-buttons';
import { Dialog, Opens } from '../ui/dialog';
import { Facts } from '../ui/page';
import { Badge, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { DocumentDownloads } from '../invoicing/document-downloads';
import { DocumentForm } from '../invoicing/document-form';
import { DocumentView } from '../invoicing/document-view';
import { PartyForm } from '../parties/parties';
import {
  kindNames,
  RecordLink,
  sideNames,
  singular,
  StateBadge,
  type AnyDocument,
  type OpenedList,
} from './records';
import { StepButtons } from '../invoicing/step-buttons';

/** `name` is a list and an id, as in `invoices/invoice-12`. */
export function RecordDrawer({ name }: { name: string }): ReactNode {
  const [, list = '', id = ''] = /^([^/]*)\/(.+)$/.exec(name) ?? [];
  return Object.hasOwn(kindNames, list) && <Opened list={list as OpenedList} id={id} />;
}

function Opened({ list, id }: { list: OpenedList; id: string }): ReactNode {
  const { may } = useBook();
  const { setFilters } = useFilters();
  const reading = useRead(
    ['record', list, id],
    async (client, moment) =>
      ({ ...(await client.business.get(list, id, moment)), list }) as unknown as
        AnyDocument | RecordOf<'customers'>,
  );
  const record = reading.data;
  const title =
    record && 'name' in record ? record.name : `${capitalised(singular(list))} ${record?.number ?? ''}`;
  return (
    <Dialog
      shape="drawer"
      title={title}
      subtitle={record && ('state' in record ? <StateBadge of={record} /> : record.number)}
      onClose={() => setFilters({ record: '' })}
    >
      <div className="dialog-body">
        <Loaded from={reading}>
          {(found) => (
            <>
              {'state' in found ? (
                <DocumentDetails document={found} />
              ) : (
                <PartyDetails party={found} side={list === 'customers' ? 'sale' : 'purchase'} />
              )}
              {may('audit') && (
                <History
                  subject={[list, found.id]}
                  read={(client, moment) => client.audit.recordHistory(kindNames[list], found.id, moment)}
                />
              )}
            </>
          )}
        </Loaded>
      </div>
    </Dialog>
  );
}

function DocumentDetails({ document }: { document: AnyDocument }): ReactNode {
  const { may } = useBook();
  const { list, state } = document;
  const downloads = <DocumentDownloads document={document} />;
  // Amounts that another system stated would be worked out anew by an edit.
  const isEditable =
    (list === 'invoices' ||
      list === 'bills' ||
      list === 'orders' ||
      list === 'estimates' ||
      (list === 'credit-notes' && document.document === undefined)) &&
    state === 'draft' &&
    !('isStated' in document);
  return (
    <>
      {may('write') ? (
        <StepButtons document={document}>
          {isEditable && (
            <Opens dialog={(close) => <DocumentForm list={list} edits={document} onClose={close} />}>
              Edit
            </Opens>
          )}
          {list === 'estimates' && state === 'approved' && (
            <Opens
              kind="primary"
              dialog={(close) => <DocumentForm list="invoices" copies={document} onClose={close} />}
            >
              Make invoice
            </Opens>
          )}
          <CopyButtons document={document} />
          {downloads}
        </StepButtons>
      ) : (
        <div className="actions">{downloads}</div>
      )}
      <DocumentView document={document} />
      <Attachments to={document.id} />
    </>
  );
}

function PartyDetails({ party, side }: { party: RecordOf<'customers'>; side: Side }): ReactNode {
  const { may } = useBook();
  const place = usePlace();
  const { page, parties, trades } = sideNames[side];
  const statement = useRead(['party statement', parties, party.id], (client, moment) =>
    client.business.statement(parties, party.id, moment),
  );
  return (
    <>
      <div className="actions">
        {may('write') && (
          <Opens dialog={(close) => <PartyForm side={side} known={party} onClose={close} />}>Edit</Opens>
        )}
        <Link className="button" to={place(page, { party: party.id })}>
          Show {trades}
        </Link>
        {party.inactive && <Badge>Inactive</Badge>}
      </div>
      <Facts
        of={{
          About: party.description,
          Address: addressLines(party).join(', ') || undefined,
          'E-mail': party.email,
          Phone: party.phone,
          Website: party.website,
          'Tax id': party.taxId,
          'Bank details': party.bankDetails,
        }}
      />
      <Loaded from={statement}>
        {({ statements, from, to }) =>
          statements.map(({ currency, opening, rows, closing }) => (
            <section key={currency}>
              <h3>
                Statement in {currency}, {formatDays({ from, to })}
              </h3>
              <div className="card">
                <Table
                  label={`Statement in ${currency}`}
                  rows={[undefined, ...rows]}
                  columns={[
                    {
                      title: 'Document',
                      kind: 'main',
                      foot: 'Closing balance',
                      cell: (row) =>
                        row === undefined ? (
                          'Opening balance'
                        ) : (
                          <>
                            <RecordLink id={row.document} className="row-link">
                              {row.number}
                            </RecordLink>
                            <small>
                              {formatDate(row.date)} ·{' '}
                              {inWords(row.action === 'posted' ? row.kind : row.action)}
                            </small>
                          </>
                        ),
                    },
                    { title: 'Amount', kind: 'number', cell: (row) => row && formatQuantity(row.amount) },
                    {
                      title: 'Balance',
                      kind: 'number',
                      foot: formatQuantity(closing),
                      cell: (row) => formatQuantity(row?.balance ?? opening),
                    },
                  ]}
                />
              </div>
            </section>
          ))
        }
      </Loaded>
    </>
  );
}
