import { laterOf } from '@counterfoil/calendar';
import type { EntryAnswer } from '@counterfoil/client';
import type { Posting } from '@counterfoil/ledger';
import { isNegative } from '@counterfoil/money';
import { useEffect, useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Attachments } from '../attachments/attachments';
import { History } from '../audit/history';
import { useFilters, usePlace } from '../data/address';
import { useBook, useCompany } from '../data/book';
import { useRead } from '../data/reads';
import { useWrite } from '../data/writes';
import { formatMoney } from '../format/amounts';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { listOfDocument, RecordLink, singular } from '../records/records';
import { EntryScheduleForm } from '../schedules/entry-schedule-form';
import { AccountName } from '../ui/account-field';
import { Button } from '../ui/button';
import { Dialog, FormDialog, Opens } from '../ui/dialog';
import { given, TextField, useFields } from '../ui/fields';
import { Money } from '../ui/money';
import { Facts } from '../ui/page';
import { Badge, ErrorNotice, Loaded, Notice } from '../ui/states';
import { Table } from '../ui/table';
import { EntryForm } from './entry-form';
import { magnitudeOf } from './entry-lines';

export function EntryDrawer({ id }: { id: string }): ReactNode {
  const { setFilters } = useFilters();
  const reading = useRead(['entry', id], (client, moment) => client.entry(id, moment));
  const entry = reading.data;
  return (
    <Dialog
      shape="drawer"
      title={entry?.description || 'Entry'}
      subtitle={entry && formatDate(entry.date)}
      onClose={() => setFilters({ entry: '' })}
    >
      <div className="dialog-body">
        <Loaded from={reading}>{(found) => <Details entry={found} />}</Loaded>
      </div>
    </Dialog>
  );
}

function Details({ entry }: { entry: EntryAnswer }): ReactNode {
  const { may } = useBook();
  const { changed } = useFilters();
  const company = useCompany().data;
  const { id, status = 'unmarked', reverses, reversedBy, tags = {}, origin, unit, subLedger } = entry;
  return (
    <>
      {reversedBy && (
        <Notice tone="warn" action={<Link to={changed({ entry: reversedBy })}>See the reversal</Link>}>
          This entry has been reversed.
        </Notice>
      )}
      {reverses && (
        <Notice tone="info" action={<Link to={changed({ entry: reverses })}>See the original</Link>}>
          This entry reverses another.
        </Notice>
      )}
      {may('write') && <Actions entry={entry} />}
      <Postings postings={entry.postings} />
      <Facts
        of={{
          Status: (
            <Badge tone={status === 'cleared' ? 'good' : status === 'pending' ? 'warn' : 'plain'}>
              {inWords(status)}
            </Badge>
          ),
          Number: entry.number,
          Reference: entry.code,
          Document: entry.document && <DocumentNote id={entry.document} />,
          Kind: entry.kind && inWords(entry.kind),
          Unit: unit && (company?.units[unit]?.name ?? unit),
          'Sub-ledger': subLedger && company?.subLedgers[subLedger]?.name,
          Reason: entry.reason,
          Note: entry.note,
          Tags: Object.entries(tags)
            .map(([name, value]) => (value ? `${name}: ${value}` : name))
            .join(', '),
          'Imported from':
            origin && `${origin.source}${origin.line === undefined ? '' : `, line ${origin.line}`}`,
        }}
      />
      <Attachments to={id} />
      {may('audit') && (
        <History subject={['entry', id]} read={(client, moment) => client.audit.entryHistory(id, moment)} />
      )}
    </>
  );
}

function DocumentNote({ id }: { id: string }): ReactNode {
  const list = listOfDocument(id);
  return list ? (
    <RecordLink id={id}>Open the {singular(list)}, where it can be undone</RecordLink>
  ) : (
    `It is undone through its ${inWords(id.replace(/(-\d+)+$/, '')).toLowerCase()}`
  );
}

function Postings({ postings }: { postings: Posting[] }): ReactNode {
  const place = usePlace();
  const side =
    (isCredit: boolean) =>
    ({ amount, cost }: Posting) =>
      isNegative(amount.quantity) === isCredit && (
        <>
          <Money of={magnitudeOf(amount)} />
          {cost && <small>for {formatMoney(magnitudeOf(cost))}</small>}
        </>
      );
  return (
    <div className="card">
      <Table
        label="Lines"
        rows={postings}
        columns={[
          {
            title: 'Account',
            kind: 'main',
            cell: ({ account, note, kind, date }) => (
              <>
                <Link className="plain" to={place('register', { account })}>
                  <AccountName account={account} />
                </Link>
                <small>
                  {[kind && inWords(kind), date && formatDate(date), note].filter(Boolean).join(' · ')}
                </small>
              </>
            ),
          },
          { title: 'Debit', kind: 'number', cell: side(false) },
          { title: 'Credit', kind: 'number', cell: side(true) },
        ]}
      />
    </div>
  );
}

function Actions({ entry }: { entry: EntryAnswer }): ReactNode {
  const { run, isBusy, error } = useWrite();
  // The form for a correction chooses its date by them.
  const locks = useCompany().data?.locks;
  const [isReversing, setIsReversing] = useState(false);
  const isReversible = !entry.reverses && !entry.reversedBy && entry.kind !== 'closing' && !entry.document;
  const status = entry.status === 'cleared' ? 'unmarked' : 'cleared';
  useEffect(() => {
    if (!isReversible || isReversing) return;
    function onKeyDown(event: KeyboardEvent): void {
      if ((event.target as Element).closest('form')) return;
      if (event.key !== 'r' || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      setIsReversing(true);
    }
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [isReversible, isReversing]);
  return (
    <>
      <div className="actions">
        {isReversible && locks && (
          <Opens dialog={(close) => <EntryForm corrects={entry} onClose={close} />}>Correct</Opens>
        )}
        {isReversible && (
          <Button icon="undo" aria-keyshortcuts="r" onClick={() => setIsReversing(true)}>
            Reverse <kbd aria-hidden="true">R</kbd>
          </Button>
        )}
        {entry.kind !== 'closing' && (
          <Opens dialog={(close) => <EntryForm copies={entry} onClose={close} />}>Copy</Opens>
        )}
        {entry.kind !== 'closing' && !entry.document && (
          <Opens dialog={(close) => <EntryScheduleForm repeats={entry} onClose={close} />}>Repeat</Opens>
        )}
        <Button
          isBusy={isBusy}
          onClick={() =>
            void run((client, key) => client.changeStatus(entry.id, { status }, key), 'Status changed')
          }
        >
          {status === 'cleared' ? 'Mark as cleared' : 'Mark as not cleared'}
        </Button>
      </div>
      <ErrorNotice error={error} />
      {isReversing && <ReversalForm entry={entry} onClose={() => setIsReversing(false)} />}
    </>
  );
}

function ReversalForm({ entry, onClose }: { entry: EntryAnswer; onClose: () => void }): ReactNode {
  const { today } = useBook();
  const [{ date, reason }, bind] = useFields({ date: laterOf(today, entry.date), reason: '' });
  return (
    <FormDialog
      title="Reverse this entry"
      subtitle="The entry stays in the book, and a mirror image cancels it."
      action="Reverse entry"
      done="Entry reversed"
      onClose={onClose}
      send={(client, key) => client.reverse(entry.id, { date, reason: given(reason) }, key)}
    >
      <div className="form-row">
        <TextField label="Date" type="date" required min={entry.date} {...bind('date')} />
        <TextField label="Reason" className="grows" data-first {...bind('reason')} />
      </div>
    </FormDialog>
  );
}
