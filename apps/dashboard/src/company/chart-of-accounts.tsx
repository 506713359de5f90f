import type { AccountsAnswer } from '@counterfoil/client';
import { groups, roleSpecs, type Role } from '@counterfoil/ledger';
import { compareText } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters, usePlace } from '../data/address';
import { useAccounts, useBook, useCompany } from '../data/book';
import { formatCount } from '../format/amounts';
import { TypedError } from '../format/typed';
import { counted, inWords } from '../format/words';
import { AccountField, AccountName } from '../ui/account-field';
import { Button } from '../ui/button';
import { FormDialog, Opens } from '../ui/dialog';
import { Checkbox, given, SelectField, TextField, useFields } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { SearchField } from '../ui/search-field';
import { Badge, Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { roleOptions } from './new-account-form';
import { chartTabs } from './tabs';

type Account = AccountsAnswer['accounts'][number];

const rowsShown = 300;

export function ChartOfAccounts(): ReactNode {
  const { may } = useBook();
  const { filters } = useFilters();
  const place = usePlace();
  const reading = useAccounts();
  const charts = useCompany().data?.charts;
  const [edited, setEdited] = useState<Account>();
  const { q = '' } = filters;
  const rows = (reading.data?.accounts ?? [])
    .filter(({ account, code = '', role = '' }) =>
      `${code} ${account} ${inWords(role)}`.toLowerCase().includes(q.trim().toLowerCase()),
    )
    .sort((a, b) => compareText(a.code ?? '~', b.code ?? '~'));
  return (
    <Page
      title="Chart of accounts"
      subtitle="An account’s role decides its place in the statements"
      tabs={chartTabs}
      filters={<SearchField placeholder="Name, code or role" />}
      actions={
        may('write') && (
          <>
            {charts && Object.keys(charts).length === 0 && (
              <Opens dialog={(close) => <StandardChartForm onClose={close} />}>Add the standard chart</Opens>
            )}
            <Opens icon="plus" dialog={(close) => <AccountForm onClose={close} />}>
              New account
            </Opens>
          </>
        )
      }
    >
      <Loaded from={reading}>
        {() => (
          <Card>
            <Table
              label="Chart of accounts"
              rows={rows.slice(0, rowsShown)}
              keyOf={({ account }) => account}
              empty={<Empty icon="book" title={q ? 'No account matches' : 'There are no accounts yet'} />}
              columns={[
                rows.some(({ code }) => code) && {
                  title: 'Code',
                  cell: ({ code }) => <span className="muted">{code}</span>,
                },
                {
                  title: 'Account',
                  kind: 'main',
                  cell: ({ account, note, inactive, locked, contraOf }) => (
                    <>
                      <Link className="row-link" to={place('register', { account })}>
                        <AccountName account={account} />
                      </Link>
                      {inactive && <Badge>Inactive</Badge>}
                      {locked && <Badge tone="warn">Locked</Badge>}
                      {contraOf && <Badge>Contra</Badge>}
                      <small>{note}</small>
                    </>
                  ),
                },
                {
                  title: 'Role',
                  isExtra: true,
                  cell: ({ role }) => (role ? inWords(role) : <span className="muted">Inherited</span>),
                },
                {
                  title: 'Group',
                  isExtra: true,
                  cell: ({ role, type = '' }) => (
                    <span className="muted">
                      {role ? groups[roleSpecs[role].group].title : inWords(type)}
                    </span>
                  ),
                },
                may('write') && {
                  title: 'Actions',
                  kind: 'actions',
                  cell: (row) => (
                    <Button
                      kind="quiet"
                      isSmall
                      aria-label={`Edit ${row.account}`}
                      onClick={() => setEdited(row)}
                    >
                      Edit
                    </Button>
                  ),
                },
              ]}
            />
            {rows.length > rowsShown && (
              <p className="more muted">
                The first {formatCount(rowsShown)} of {counted(rows.length, 'account')}. Type above to find
                the others.
              </p>
            )}
          </Card>
        )}
      </Loaded>
      {edited && <AccountForm known={edited} onClose={() => setEdited(undefined)} />}
    </Page>
  );
}

function StandardChartForm({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <FormDialog
      title="Add the standard chart"
      action="Add the chart"
      done="Chart added"
      onClose={onClose}
      send={(client, key) => client.loadChart('standard', { standard: true }, key)}
    >
      <p>
        It has an account for every role, and those that invoices, bills and tax post to. Your other accounts
        stay.
      </p>
    </FormDialog>
  );
}

function AccountForm({ known, onClose }: { known?: Account; onClose: () => void }): ReactNode {
  const { strict } = useBook().settings;
  const accounts = useAccounts().data?.accounts ?? [];
  const defaultChart = Object.entries(useCompany().data?.charts ?? {}).find(
    ([, { isDefault }]) => isDefault,
  )?.[0];
  const [{ account, code, role, contraOf, note, inactive, locked }, bind] = useFields({
    ...{
      account: known?.account ?? '',
      code: known?.code ?? '',
      role: String(known?.role ?? ''),
      contraOf: known?.contraOf ?? '',
    },
    ...{ note: known?.note ?? '', inactive: known?.inactive ?? false, locked: known?.locked ?? false },
  });
  return (
    <FormDialog
      title={known?.account ?? 'New account'}
      action={known ? 'Save' : 'Add account'}
      done={known ? 'Account saved' : 'Account added'}
      onClose={onClose}
      send={(client, key) => {
        if (!known && accounts.some((other) => other.account === account.trim()))
          throw new TypedError('that account exists already. Give another name', account.trim());
        return client.declareAccount(
          account.trim(),
          {
            ...{
              code: given(code) ?? null,
              role: (role || null) as Role | null,
              contraOf: given(contraOf) ?? null,
              note: given(note) ?? null,
            },
            ...{
              inactive: inactive || null,
              locked: locked || null,
              chart: known?.chart ?? (role ? defaultChart : undefined),
            },
          },
          key,
        );
      }}
    >
      <div className="form-grid">
        {!known && (
          <TextField
            label="Name"
            className="whole"
            required
            placeholder="Expenses:Travel:Rail"
            hint="Colons separate the levels."
            {...bind('account')}
          />
        )}
        <SelectField
          label="Role"
          className="whole"
          required={strict && !known}
          options={[['', strict ? 'Choose a role' : 'That of its parent'], ...roleOptions]}
          {...bind('role')}
        />
        <TextField label="Code" placeholder={defaultChart && 'The next free one'} {...bind('code')} />
        <AccountField label="Offsets" placeholder="For a contra account" {...bind('contraOf')} />
        <TextField label="Note" className="whole" {...bind('note')} />
        {known && <Checkbox label="Inactive: not offered in forms" {...bind('inactive')} />}
        {known && strict && <Checkbox label="Locked: takes no postings" {...bind('locked')} />}
      </div>
    </FormDialog>
  );
}
