import type { ImportRule } from '@counterfoil/client';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { usePages } from '../data/reads';
import { Opens } from '../ui/dialog';
import { Card, Page } from '../ui/page';
import { Badge, Empty } from '../ui/states';
import { ListTable, RowButton } from '../ui/table';
import { useMappingInWords } from './line-list';
import { plainTextOf, RuleForm } from './rule-form';
import { bankTabs } from './tabs';

export function Rules(): ReactNode {
  const { may } = useBook();
  const inWords = useMappingInWords();
  const [edited, setEdited] = useState<ImportRule>();
  const listing = usePages(['rules'], async (client, moment, cursor: string | undefined) => {
    const { records, next } = await client.bank.rules({ ...moment, cursor });
    return { items: records, next };
  });
  return (
    <Page
      title="Bank"
      subtitle="Rules code the lines of a statement as it is imported"
      tabs={bankTabs}
      actions={
        may('write') && (
          <Opens icon="plus" dialog={(close) => <RuleForm onClose={close} />}>
            New rule
          </Opens>
        )
      }
    >
      <Card>
        <ListTable
          label="Rules"
          from={listing}
          keyOf={({ id }) => id}
          empty={
            <Empty icon="bank" title="No rules yet">
              Open a line of a statement, and choose Make a rule.
            </Empty>
          }
          columns={[
            {
              title: 'Text',
              kind: 'main',
              cell: (rule) => {
                const text = plainTextOf(rule.pattern) ?? rule.pattern;
                return (
                  <>
                    {may('write') ? <RowButton onClick={() => setEdited(rule)}>{text}</RowButton> : text}
                    {rule.inactive && <Badge>Inactive</Badge>}
                  </>
                );
              },
            },
            {
              title: 'Money',
              isExtra: true,
              cell: ({ direction }) => (direction ? `Going ${direction}` : 'Either way'),
            },
            { title: 'Coded to', kind: 'text', cell: (rule) => (rule.ignore ? 'Left out' : inWords(rule)) },
          ]}
        />
      </Card>
      {edited && <RuleForm known={edited} onClose={() => setEdited(undefined)} />}
    </Page>
  );
}
