import { isZero } from '@counterfoil/money';
import type { Comparison } from '@counterfoil/tie-out';
import type { ReactNode } from 'react';
import { Figure } from '../ui/money';
import { Table } from '../ui/table';

interface ComparisonProps {
  label: string;
  /** What the detail is. */
  basis: string;
  of: Comparison;
  currency: string;
}

/** From the detail, by each amount between them, to the ledger. */
export function ComparisonTable({ label, basis, of, currency }: ComparisonProps): ReactNode {
  const { detail, items, unexplained, ledger } = of;
  return (
    <Table
      label={label}
      rows={[
        { reason: basis, amount: detail },
        ...items,
        ...(isZero(unexplained) ? [] : [{ reason: 'Unexplained', amount: unexplained }]),
      ]}
      columns={[
        { title: 'Made up of', kind: 'main', cell: ({ reason }) => reason, foot: 'In the ledger' },
        {
          title: 'Amount',
          kind: 'number',
          cell: ({ amount }) => <Figure of={amount} currency={currency} />,
          foot: <Figure of={ledger} currency={currency} />,
        },
      ]}
    />
  );
}
