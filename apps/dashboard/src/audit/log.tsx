import type { ChainAnswer, LogEvent } from '@counterfoil/client';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { usePlace } from '../data/address';
import { useBook } from '../data/book';
import { usePages } from '../data/reads';
import { useLive, useSource } from '../data/source';
import { formatCount } from '../format/amounts';
import { formatTime } from '../format/dates';
import { counted } from '../format/words';
import { Button } from '../ui/button';
import { Dialog } from '../ui/dialog';
import { Download } from '../ui/download';
import { Card, Facts, Page } from '../ui/page';
import { Empty, Failure, Notice } from '../ui/states';
import { ListTable, RowButton } from '../ui/table';
import { BeforeAndAfter } from './before-and-after';
import { actorName, Data, recorded, subjectOf, titleOf } from './events';
import { LogFilters, useLogFilters } from './log-filters';
import { auditTabs } from './tabs';

const pageRows = 50;

export function AuditLog(): ReactNode {
  const { asOf } = useSource();
  const { position } = useBook().settings;
  const [opened, setOpened] = useState<LogEvent>();
  const last = asOf === undefined ? undefined : position + 1;
  const filters = useLogFilters();
  const isFiltered = Object.values(filters).some(Boolean);
  const log = usePages(['log', last, filters], async (client, _, cursor: number | undefined) => {
    // The server searches a stretch at a time.
    for (let before = cursor ?? last; ;) {
      const { events, next } = await client.audit.log({ ...filters, before, limit: pageRows });
      if (events.length > 0 || next === null) return { items: events, next };
      before = next;
    }
  });
  return (
    <Page
      title="Audit"
      subtitle="Everything that was recorded, newest first"
      tabs={auditTabs}
      actions={
        <>
          <Download file="events.jsonl" read={(client) => client.events({ limit: last && position })}>
            Event log
          </Download>
          <Download file="book.journal" read={(client, moment) => client.journal(moment)}>
            Journal
          </Download>
        </>
      }
      filters={<LogFilters actors={log.data?.map(actorName) ?? []} />}
    >
      <Chain />
      <Card>
        <ListTable
          label="Event log"
          from={log}
          keyOf={(event) => event.position}
          empty={
            <Empty
              icon="shield"
              title={isFiltered ? 'No event fits these filters' : 'Nothing had been recorded'}
            />
          }
          columns={[
            {
              title: 'No.',
              kind: 'number',
              cell: (event) => <span className="muted">{formatCount(event.position)}</span>,
            },
            {
              title: 'Event',
              kind: 'main',
              cell: (event) => (
                <div className="clipped">
                  <RowButton onClick={() => setOpened(event)}>{titleOf(event)}</RowButton>
                  <small>{subjectOf(event)}</small>
                </div>
              ),
            },
            { title: 'By', cell: actorName },
            {
              title: 'Recorded',
              isExtra: true,
              cell: ({ recordedAt }) => <span className="muted">{formatTime(recordedAt)}</span>,
            },
          ]}
        />
      </Card>
      {opened && <EventDrawer event={opened} onClose={() => setOpened(undefined)} />}
    </Page>
  );
}

/** Checking reads the whole log, so it is not repeated for each new event. */
function Chain(): ReactNode {
  const { name, clientWith } = useSource();
  const { position } = useLive();
  const [progress, setProgress] = useState<ChainAnswer>();
  const { data, error, isFetching, refetch } = useQuery({
    queryKey: [name, 'chain'],
    queryFn: ({ signal }) => clientWith(signal).audit.checkChain(setProgress),
  });
  const again = (
    <Button isSmall onClick={() => void refetch()}>
      Check again
    </Button>
  );
  if (isFetching)
    return (
      <div aria-busy="true">
        <Notice tone="info">
          Checking the chain
          {progress && `: ${formatCount(progress.checkedUpTo)} of ${counted(progress.position, 'event')}`}…
        </Notice>
      </div>
    );
  if (data === undefined || error) return <Failure error={error} retry={refetch} />;
  if (data.fault !== undefined)
    return (
      <Notice tone="bad" action={again}>
        <strong>The chain is broken at event {formatCount(data.fault.position)}:</strong> {data.fault.cause}
      </Notice>
    );
  return (
    <Notice tone="good" action={again}>
      <strong>The chain is intact</strong> over {counted(data.checkedUpTo, 'event')}.{' '}
      {position > data.checkedUpTo && `${formatCount(position - data.checkedUpTo)} came after this check.`}
      <small>
        Last hash <code>{data.hash}</code>
      </small>
    </Notice>
  );
}

function EventDrawer({ event, onClose }: { event: LogEvent; onClose: () => void }): ReactNode {
  const place = usePlace();
  return (
    <Dialog
      shape="drawer"
      title={titleOf(event)}
      subtitle={`Event ${formatCount(event.position)} · ${recorded(event)}`}
      onClose={onClose}
    >
      <div className="dialog-body">
        <div className="actions">
          <Link className="button" to={place('', { asOf: String(event.position) })}>
            Show the book as of this event
          </Link>
          {event.type === 'EntryPosted' && (
            <Link className="button" to={place('audit', { entry: event.id })}>
              Open the entry
            </Link>
          )}
        </div>
        <BeforeAndAfter position={event.position} />
        <section>
          <h3>As recorded</h3>
          <Data of={event.data} />
        </section>
        <section>
          <h3>In the chain</h3>
          <Facts of={{ Hash: <code>{event.hash}</code>, 'Hash before': <code>{event.previousHash}</code> }} />
        </section>
      </div>
    </Dialog>
  );
}
