import type { Draft, DraftAction } from '@counterfoil/ledger';
import { Balance, isNegative } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { useFilters } from '../data/address';
import { useBook, useCompany } from '../data/book';
import { useWrite } from '../data/writes';
import { EntryForm } from '../entries/entry-form';
import { formatCount } from '../format/amounts';
import { formatDate } from '../format/dates';
import { Button } from '../ui/button';
import { Dialog, FormDialog, Opens } from '../ui/dialog';
import { Money } from '../ui/money';
import { Card, Page } from '../ui/page';
import { Badge, Empty, ErrorNotice, Loaded } from '../ui/states';
import { RowButton, Table } from '../ui/table';
import { DraftPostings } from './draft-postings';
import { draftTabs } from './tabs';

const rowsShown = 300;
const stateNames: Record<Draft['state'], string> = {
  draft: 'Draft',
  locked: 'In review',
  waiting: 'Waits for its sub-ledger',
};

export function Drafts(): ReactNode {
  const { may } = useBook();
  const company = useCompany();
  const [opened, setOpened] = useState('');
  const drafts = Object.entries(company.data?.drafts ?? {}).sort(([, a], [, b]) =>
    compareText(a.entry.date, b.entry.date),
  );
  const draft = company.data?.drafts[opened];
  return (
    <Page
      title="Drafts"
      subtitle="Entries that are in no balance yet"
      tabs={draftTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <EntryForm draft={{}} onClose={close} />}>
            New draft
          </Opens>
        )
      }
    >
      <Loaded from={company}>
        {() => (
          <Card>
            <Table
              label="Drafts"
              rows={drafts.slice(0, rowsShown)}
              keyOf={([id]) => id}
              empty={<Empty icon="pencil" title="No drafts" />}
              columns={[
                { title: 'Date', cell: ([, { entry }]) => formatDate(entry.date) },
                {
                  title: 'Description',
                  kind: 'main',
                  cell: ([id, { entry, state }]) => (
                    <>
                      <RowButton onClick={() => setOpened(id)}>
                        {entry.description || 'No description'}
                      </RowButton>
                      {state !== 'draft' && <Badge tone="warn">{stateNames[state]}</Badge>}
                    </>
                  ),
                },
                {
                  title: 'Debits',
                  kind: 'number',
                  cell: ([, { entry }]) => (
                    <Money
                      of={Balance.of(
                        entry.postings.flatMap(({ amount }) =>
                          amount && !isNegative(amount.quantity) ? amount : [],
                        ),
                      ).amounts()}
                    />
                  ),
                },
              ]}
            />
            {drafts.length > rowsShown && (
              <p className="more muted">
                The oldest {rowsShown} of {formatCount(drafts.length)}.
              </p>
            )}
          </Card>
        )}
      </Loaded>
      {draft && <DraftDrawer id={opened} draft={draft} onClose={() => setOpened('')} />}
    </Page>
  );
}

function DraftDrawer({
  id,
  draft: { entry, state },
  onClose,
}: {
  id: string;
  draft: Draft;
  onClose: () => void;
}): ReactNode {
  const { may } = useBook();
  const { setFilters } = useFilters();
  const { run, isBusy, error } = useWrite();
  const step = (action: DraftAction, label: string, done: string): ReactNode => (
    <Button
      kind={action === 'post' ? 'primary' : undefined}
      isBusy={isBusy}
      onClick={() =>
        void run((client, key) => client.changeDraft(id, action, key), done).then(
          (answer) => answer && action === 'post' && setFilters({ entry: answer.id }),
        )
      }
    >
      {label}
    </Button>
  );
  const discard = (close: () => void): ReactNode => (
    <FormDialog
      title="Discard this draft"
      action="Discard"
      done="Draft discarded"
      isDangerous
      onClose={close}
      send={(client, key) => client.changeDraft(id, 'discard', key)}
    >
      <p>It leaves the list, and is never posted.</p>
    </FormDialog>
  );
  return (
    <Dialog
      shape="drawer"
      title={entry.description || 'Draft'}
      subtitle={`${formatDate(entry.date)} · ${stateNames[state]}`}
      onClose={onClose}
    >
      <div className="dialog-body">
        {may('write') && state !== 'waiting' && (
          <div className="actions">
            {step('post', 'Post', 'Entry posted')}
            {state === 'locked' ? (
              step('unlock', 'Return to draft', 'Returned to draft')
            ) : (
              <>
                <Opens dialog={(close) => <EntryForm draft={{ id, entry }} onClose={close} />}>Edit</Opens>
                {step('lock', 'Send for review', 'Sent for review')}
                <Opens dialog={discard}>Discard</Opens>
              </>
            )}
          </div>
        )}
        <ErrorNotice error={error} />
        <DraftPostings postings={entry.postings} />
        {entry.note && <p>{entry.note}</p>}
      </div>
    </Dialog>
  );
}
