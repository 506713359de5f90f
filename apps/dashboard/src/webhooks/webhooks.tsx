import { ProblemError, type NewWebhookAnswer, type WebhookAnswer } from '@counterfoil/client';
import { useEffect, useState, type ReactNode } from 'react';
import { settingsTabs } from '../books/settings';
import { useRead } from '../data/reads';
import { useWrite } from '../data/writes';
import { formatCount } from '../format/amounts';
import { TypedError } from '../format/typed';
import { counted, inWords } from '../format/words';
import { Button } from '../ui/button';
import { Dialog, FormDialog, Opens } from '../ui/dialog';
import { Checkbox, SelectField, TextField, useFields } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { Badge, Empty, ErrorNotice, Loaded } from '../ui/states';
import { Table } from '../ui/table';

const refreshMs = 3_000;
const contents = {
  documents: { label: 'What happens to documents', terms: { topic: 'documents' } },
  entries: { label: 'Posted entries', terms: { types: ['EntryPosted'] } },
  events: { label: 'Every event of the log', terms: {} },
} satisfies Record<string, { label: string; terms: Pick<WebhookAnswer, 'topic' | 'types'> }>;

function contentOf({ topic, types = [], kinds = [] }: WebhookAnswer): string {
  const only = [...types, ...kinds].map((name) =>
    inWords(name.replace('counterfoil.', '').replace('.', ' ')),
  );
  return only.join(', ') || contents[topic ?? 'events'].label;
}

export function Webhooks(): ReactNode {
  const reading = useRead(['webhooks'], (client) => client.access.webhooks());
  const { run, isBusy, error } = useWrite({ isRepeatable: false });
  const [made, setMade] = useState<NewWebhookAnswer>();
  const { retry } = reading;
  // Deliveries are no events of the book, so nothing announces them.
  useEffect(() => {
    const timer = setInterval(() => void retry(), refreshMs);
    return () => clearInterval(timer);
  }, [retry]);
  const form = (close: () => void): ReactNode => (
    <WebhookForm
      onClose={close}
      onDone={(webhook) => {
        close();
        setMade(webhook);
        reading.retry();
      }}
    />
  );
  const removal = ({ id, url }: WebhookAnswer, close: () => void): ReactNode => (
    <FormDialog
      title="Remove this webhook"
      action="Remove"
      done="Webhook removed"
      isDangerous
      isRepeatable={false}
      onClose={close}
      onDone={() => {
        close();
        reading.retry();
      }}
      send={(client) => client.access.removeWebhook(id)}
    >
      <p className="account">Nothing more is sent to {url}.</p>
    </FormDialog>
  );
  return (
    <Page
      title="Settings"
      tabs={settingsTabs}
      actions={
        <Opens icon="plus" dialog={form}>
          New webhook
        </Opens>
      }
    >
      <ErrorNotice error={error} />
      <Loaded from={reading}>
        {({ webhooks }) => (
          <Card>
            <Table
              label="Webhooks"
              rows={webhooks}
              keyOf={({ id }) => id}
              empty={
                <Empty icon="upload" title="This book has no webhooks">
                  A webhook tells another system what happens in the book.
                </Empty>
              }
              columns={[
                {
                  title: 'Address',
                  kind: 'main',
                  cell: (webhook) => (
                    <>
                      <span className="account">{webhook.url}</span>
                      {webhook.failures > 0 && (
                        <Badge tone="bad">Failed {counted(webhook.failures, 'time')}</Badge>
                      )}
                      <small>{[contentOf(webhook), webhook.lastError].filter(Boolean).join(' · ')}</small>
                    </>
                  ),
                },
                {
                  title: 'Sent up to event',
                  kind: 'number',
                  isExtra: true,
                  cell: ({ position }) => formatCount(position),
                },
                {
                  title: 'Actions',
                  kind: 'actions',
                  cell: (webhook) => (
                    <div className="row-actions">
                      {webhook.failures > 0 && (
                        <Button
                          isSmall
                          isBusy={isBusy}
                          onClick={() =>
                            void run((client) => client.access.retryWebhook(webhook.id), 'Trying again').then(
                              reading.retry,
                            )
                          }
                        >
                          Try again
                        </Button>
                      )}
                      <Opens isSmall kind="quiet" dialog={(close) => removal(webhook, close)}>
                        Remove
                      </Opens>
                    </div>
                  ),
                },
              ]}
            />
          </Card>
        )}
      </Loaded>
      {made && (
        <Dialog
          title="The signing secret"
          subtitle="The receiver checks each request with it. Copy it now. It is not shown again."
          onClose={() => setMade(undefined)}
        >
          <div className="dialog-body">
            <code className="secret">{made.secret}</code>
          </div>
          <div className="dialog-foot">
            <Button kind="primary" onClick={() => setMade(undefined)}>
              Done
            </Button>
          </div>
        </Dialog>
      )}
    </Page>
  );
}

function WebhookForm(props: { onClose: () => void; onDone: (webhook: NewWebhookAnswer) => void }): ReactNode {
  const [{ url, content, isFromStart }, bind] = useFields({
    url: '',
    content: 'documents',
    isFromStart: false,
  });
  function inPlainWords(error: unknown): never {
    if (!(error instanceof ProblemError) || !error.message.includes('WEBHOOK_DESTINATIONS')) throw error;
    throw new TypedError(
      'this server may not send there. Ask whoever runs it to allow the address',
      url.trim(),
    );
  }
  return (
    <FormDialog
      {...props}
      title="New webhook"
      action="Add webhook"
      done="Webhook added"
      isRepeatable={false}
      send={(client) =>
        client.access
          .createWebhook({
            url: url.trim(),
            ...contents[content as keyof typeof contents].terms,
            after: isFromStart ? 0 : undefined,
          })
          .catch(inPlainWords)
      }
    >
      <TextField label="Address" type="url" required placeholder="https://" {...bind('url')} />
      <SelectField
        label="Send"
        options={Object.entries(contents).map(([name, { label }]) => [name, label])}
        {...bind('content')}
      />
      <Checkbox label="Also all that has happened so far" {...bind('isFromStart')} />
    </FormDialog>
  );
}
