import type { RefusedMessage } from '@counterfoil/client';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { Data } from '../audit/events';
import { useSource } from '../data/source';
import { formatTime } from '../format/dates';
import { capitalised, inWords } from '../format/words';
import { Dialog } from '../ui/dialog';
import { Card, Facts, Page } from '../ui/page';
import { Empty, Loaded, Notice } from '../ui/states';
import { RowButton, Table } from '../ui/table';

/** A refusal moves no position, so the stream says nothing of it. */
const pollMs = 5_000;

const kindOf = ({ type }: RefusedMessage): string =>
  inWords(type?.replace(/^counterfoil\./, '').replaceAll('.', ' ') || 'Unreadable message');

export function Refused(): ReactNode {
  const { name, asOf, clientWith } = useSource();
  const { data, error, refetch } = useQuery({
    queryKey: [name, 'refused'],
    queryFn: ({ signal }) => clientWith(signal).business.refusedMessages(),
    refetchInterval: pollMs,
    staleTime: 0,
  });
  const [opened, setOpened] = useState<RefusedMessage>();
  return (
    <Page title="Refused messages" subtitle="What other systems sent to the inbox, and the book did not take">
      {asOf !== undefined && (
        <Notice tone="info">
          Refusals are no part of the book’s history, so this list is the present one.
        </Notice>
      )}
      <Loaded from={{ data, error, retry: refetch, isOutdated: false }}>
        {({ messages }) => (
          <Card>
            <Table
              label="Refused messages"
              rows={messages}
              empty={
                <Empty icon="inbox" title="Nothing has been refused">
                  A refused message stays here until it is sent again and accepted.
                </Empty>
              }
              columns={[
                {
                  title: 'Message',
                  kind: 'text',
                  cell: (message) => (
                    <>
                      <RowButton onClick={() => setOpened(message)}>{kindOf(message)}</RowButton>
                      <small>{[message.source, message.id].filter(Boolean).join(' · ')}</small>
                    </>
                  ),
                },
                {
                  title: 'Reason',
                  kind: 'main',
                  cell: ({ problem }) => (
                    <>
                      {inWords(problem.code)}
                      <small>{capitalised(problem.detail)}</small>
                    </>
                  ),
                },
                {
                  title: 'Refused',
                  isExtra: true,
                  cell: ({ refusedAt }) => <span className="muted">{formatTime(refusedAt)}</span>,
                },
              ]}
            />
          </Card>
        )}
      </Loaded>
      {opened && (
        <Dialog
          shape="drawer"
          title={kindOf(opened)}
          subtitle={`Refused ${formatTime(opened.refusedAt)}`}
          onClose={() => setOpened(undefined)}
        >
          <div className="dialog-body">
            <Notice tone="bad">{capitalised(opened.problem.detail)}</Notice>
            <Facts of={{ Sender: opened.source, 'Their id': opened.id, 'At fault': opened.problem.field }} />
            <section>
              <h3>What was sent</h3>
              <Excerpt text={opened.excerpt} />
            </section>
          </div>
        </Dialog>
      )}
    </Page>
  );
}

/** One that was cut short, or is not JSON, is shown as it came. */
function Excerpt({ text }: { text: string }): ReactNode {
  let sent: unknown;
  try {
    sent = JSON.parse(text);
  } catch {
    return <pre>{text}</pre>;
  }
  return <Data of={(sent as { data?: unknown } | null)?.data ?? sent} />;
}
