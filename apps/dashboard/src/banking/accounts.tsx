import { isZero, negate } from '@counterfoil/money';
import { bankAccountTypes, type BankAccount } from '@counterfoil/payments';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { useRead } from '../data/reads';
import { formatQuantity } from '../format/amounts';
import { formatDate } from '../format/dates';
import { counted, inWords } from '../format/words';
import { MasterForm, textsOf } from '../records/master-form';
import { holdsMoney } from '../records/pickers';
import { useRecords } from '../records/records';
import { AccountField } from '../ui/account-field';
import { Button } from '../ui/button';
import { Opens } from '../ui/dialog';
import { SelectField, TextField } from '../ui/fields';
import { Card, Page } from '../ui/page';
import { Badge, Empty, Loaded } from '../ui/states';
import { Table } from '../ui/table';
import { bankTabs } from './tabs';

export function BankAccounts(): ReactNode {
  const { may } = useBook();
  const listing = useRecords('bank-accounts', {});
  const [edited, setEdited] = useState<BankAccount>();
  return (
    <Page
      title="Bank"
      subtitle="What stands between the bank’s balance and the book’s"
      tabs={bankTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <BankAccountForm onClose={close} />}>
            New bank account
          </Opens>
        )
      }
    >
      <Loaded from={listing}>
        {(banks) => (
          <div className="columns">
            {banks.length === 0 && (
              <Card>
                <Empty icon="bank" title="No bank accounts yet">
                  Importing a statement adds one too.
                </Empty>
              </Card>
            )}
            {banks.map((bank) => (
              <Card
                key={bank.id}
                title={bank.name}
                aside={
                  may('write') && (
                    <Button
                      kind="quiet"
                      isSmall
                      aria-label={`Edit ${bank.name}`}
                      onClick={() => setEdited(bank)}
                    >
                      Edit
                    </Button>
                  )
                }
              >
                <Reconciled bank={bank} />
              </Card>
            ))}
          </div>
        )}
      </Loaded>
      {listing.hasMore && <Button onClick={listing.loadMore}>Show more</Button>}
      {edited && <BankAccountForm known={edited} onClose={() => setEdited(undefined)} />}
    </Page>
  );
}

function Reconciled({ bank: { id, institution, accountNumber, account } }: { bank: BankAccount }): ReactNode {
  const reading = useRead(['reconciliation', id], (client, moment) => client.bank.reconciliation(id, moment));
  return (
    <Loaded from={reading}>
      {({
        date,
        currency,
        bookBalance,
        bankBalance,
        opening,
        notInBook,
        notOnStatement,
        unexplained,
        isReconciled,
      }) => {
        const steps: [string, string | undefined][] = [
          ['Opening difference', opening.difference],
          [`${counted(notInBook.count, 'line')} not in the book`, notInBook.total],
          [`${counted(notOnStatement.count, 'posting')} on no statement`, negate(notOnStatement.total)],
          ['Missing statements', unexplained],
        ];
        const rows = [
          ['In the book', bookBalance],
          ...(bankBalance === undefined ? [] : steps.filter(([, figure = '0']) => !isZero(figure))),
        ];
        return (
          <>
            <div className="card-body actions spread">
              <span className="muted">
                {[institution, accountNumber, account].filter(Boolean).join(' · ')}
              </span>
              {bankBalance === undefined ? (
                <Badge>No stated balance</Badge>
              ) : (
                <Badge tone={isReconciled ? 'good' : 'warn'}>
                  {isReconciled ? 'Reconciled' : 'Not reconciled'}
                </Badge>
              )}
            </div>
            <Table
              label={`Reconciliation of ${account}`}
              rows={rows}
              columns={[
                {
                  title: `On ${formatDate(date)}`,
                  kind: 'main',
                  foot: bankBalance && 'At the bank',
                  cell: ([label]) => label,
                },
                {
                  title: currency || 'Amount',
                  kind: 'number',
                  foot: bankBalance && formatQuantity(bankBalance),
                  cell: ([, figure = '0']) => formatQuantity(figure),
                },
              ]}
            />
          </>
        );
      }}
    </Loaded>
  );
}

export function BankAccountForm({
  known,
  usualAccount = '',
  onClose,
}: {
  known?: BankAccount;
  usualAccount?: string;
  onClose: () => void;
}): ReactNode {
  return (
    <MasterForm
      list="bank-accounts"
      noun="bank account"
      {...{ known, onClose }}
      initial={{
        ...textsOf(known, 'institution', 'currency'),
        account: known?.account ?? usualAccount,
        accountNumber: '',
        type: String(known?.type ?? 'checking'),
      }}
    >
      {(bind) => (
        <>
          <AccountField
            label="Account in the book"
            className="whole"
            required
            offers={holdsMoney}
            newRole="cash"
            {...bind('account')}
          />
          <SelectField
            label="Type"
            options={bankAccountTypes.map((name) => [name, inWords(name)])}
            {...bind('type')}
          />
          <TextField label="Currency" placeholder="The book’s" {...bind('currency')} />
          <TextField label="Bank" {...bind('institution')} />
          <TextField label="Number or IBAN" placeholder={known?.accountNumber} {...bind('accountNumber')} />
        </>
      )}
    </MasterForm>
  );
}
