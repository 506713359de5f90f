import type { PostingDraft } from '@counterfoil/ledger';
import { isNegative } from '@counterfoil/money';
import type { ReactNode } from 'react';
import { magnitudeOf } from '../entries/entry-lines';
import { AccountName } from '../ui/account-field';
import { Money } from '../ui/money';
import { Table } from '../ui/table';

/** The lines of an entry that is not posted, of which one may have no amount. */
export function DraftPostings({ postings }: { postings: PostingDraft[] }): ReactNode {
  const side =
    (isCredit: boolean) =>
    ({ amount }: PostingDraft): ReactNode =>
      amount && isNegative(amount.quantity) === isCredit && <Money of={magnitudeOf(amount)} />;
  return (
    <div className="card">
      <Table
        label="Lines"
        rows={postings}
        columns={[
          {
            title: 'Account',
            kind: 'main',
            cell: ({ account, amount }) => (
              <>
                <AccountName account={account} />
                {!amount && <small>Takes the difference</small>}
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
