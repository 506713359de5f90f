import type { AccessRole, NewTokenAnswer, TokenAnswer } from '@counterfoil/client';
import { useState, type ReactNode } from 'react';
import { useRead } from '../data/reads';
import { formatDate } from '../format/dates';
import { inWords } from '../format/words';
import { Button } from '../ui/button';
import { Dialog, FormDialog, Opens } from '../ui/dialog';
import { SelectField, TextField, useFields } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { Badge, Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { useToast } from '../ui/toasts';
import { settingsTabs } from '../books/settings';

const roleMeanings: Record<AccessRole, string> = {
  viewer: 'Reads the reports.',
  auditor: 'Reads the reports, the log and the audit pages.',
  bookkeeper: 'Keeps the books, but cannot reopen a period, change settings or make tokens.',
  publisher: 'Sends entries and documents to the inbox, and reads nothing.',
  administrator: 'May do everything in this book.',
};
const dayMs = 86_400_000;

export function Tokens(): ReactNode {
  const reading = useRead(['tokens'], (client) => client.access.tokens());
  const [made, setMade] = useState<NewTokenAnswer>();
  return (
    <Page
      title="Settings"
      tabs={settingsTabs}
      actions={
        <Opens
          icon="plus"
          dialog={(close) => (
            <TokenForm
              onClose={close}
              onDone={(token) => {
                close();
                setMade(token);
                reading.retry();
              }}
            />
          )}
        >
          New token
        </Opens>
      }
    >
      <Loaded from={reading}>
        {({ tokens }) => (
          <Card>
            <Table
              label="Tokens"
              rows={tokens}
              keyOf={({ id }) => id}
              empty={
                <Empty icon="key" title="This book has no tokens">
                  A token lets a person or a program in, with one role.
                </Empty>
              }
              columns={[
                {
                  title: 'Name',
                  kind: 'main',
                  cell: ({ name, role }) => (
                    <>
                      {name}
                      <small>{inWords(role)}</small>
                    </>
                  ),
                },
                { title: 'Made', isExtra: true, cell: ({ createdAt }) => formatDate(createdAt.slice(0, 10)) },
                {
                  title: 'Expires',
                  isExtra: true,
                  cell: ({ expiresAt }) => formatDate(expiresAt.slice(0, 10)),
                },
                {
                  title: 'State',
                  cell: ({ state }) => (
                    <Badge tone={state === 'active' ? 'good' : 'plain'}>{inWords(state)}</Badge>
                  ),
                },
                {
                  title: 'Actions',
                  kind: 'actions',
                  cell: (token) =>
                    token.state === 'active' && <Revoke token={token} onDone={reading.retry} />,
                },
              ]}
            />
          </Card>
        )}
      </Loaded>
      {made && <Secret token={made} onClose={() => setMade(undefined)} />}
    </Page>
  );
}

function Revoke({ token: { id, name }, onDone }: { token: TokenAnswer; onDone: () => unknown }): ReactNode {
  return (
    <Opens
      isSmall
      dialog={(close) => (
        <FormDialog
          title={`Revoke ${name}`}
          action="Revoke token"
          done="Token revoked"
          isDangerous
          onClose={close}
          onDone={() => {
            close();
            onDone();
          }}
          send={(client) => client.access.revokeToken(id)}
        >
          <p>Whoever uses it loses access. This cannot be undone.</p>
        </FormDialog>
      )}
    >
      Revoke
    </Opens>
  );
}

function TokenForm(props: { onClose: () => void; onDone: (token: NewTokenAnswer) => void }): ReactNode {
  const [{ name, role, days }, bind] = useFields({ name: '', role: 'viewer', days: '365' });
  return (
    <FormDialog
      {...props}
      title="New token"
      action="Create token"
      done="Token created"
      isRepeatable={false}
      send={(client) =>
        client.access.createToken({
          name: name.trim(),
          role: role as AccessRole,
          expiresAt: new Date(Date.now() + Number(days) * dayMs).toISOString(),
        })
      }
    >
      <div className="form-grid">
        <TextField
          label="Name"
          className="whole"
          required
          hint="Who or what will use it. The log records this."
          {...bind('name')}
        />
        <SelectField
          label="Role"
          hint={roleMeanings[role as AccessRole]}
          options={Object.keys(roleMeanings).map((option) => [option, inWords(option)])}
          {...bind('role')}
        />
        <SelectField
          label="Expires in"
          options={[
            ['7', 'A week'],
            ['30', '30 days'],
            ['90', '90 days'],
            ['365', 'A year'],
          ]}
          {...bind('days')}
        />
      </div>
    </FormDialog>
  );
}

function Secret({
  token: { name, token },
  onClose,
}: {
  token: NewTokenAnswer;
  onClose: () => void;
}): ReactNode {
  const toast = useToast();
  return (
    <Dialog title={`The token for ${name}`} subtitle="Copy it now. It is not shown again." onClose={onClose}>
      <div className="dialog-body">
        <code className="secret">{token}</code>
      </div>
      <div className="dialog-foot">
        {isSecureContext && (
          <Button onClick={() => void navigator.clipboard.writeText(token).then(() => toast('Copied'))}>
            Copy
          </Button>
        )}
        <Button kind="primary" onClick={onClose}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
