/** A statement's lines, several of which can be picked and posted at once. */
import type { ImportJob, LineMapping, LineState, StatementLine } from '@counterfoil/client';
import { isNegative } from '@counterfoil/money';
import { sum } from '@counterfoil/records';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { usePages } from '../data/reads';
import { formatMoney } from '../format/amounts';
import { formatDate } from '../format/dates';
import { counted } from '../format/words';
import { useChoices } from '../records/records';
import { TaxCodeField } from '../tax/tax-codes';
import { AccountField } from '../ui/account-field';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/dialog';
import { given, useFields } from '../ui/fields';
import { Money } from '../ui/money';
import { Card } from '../ui/page';
import { Empty } from '../ui/states';
import { ListTable, Table } from '../ui/table';
import { LineBadge } from './line-drawer';
import { useSuggestions } from './suggestions';

export const views: Record<string, { label: string; states?: LineState[] }> = {
  '': { label: 'All lines' },
  open: { label: 'To do', states: ['pending', 'ready'] },
  done: { label: 'Done', states: ['matched', 'imported', 'ignored'] },
  duplicate: { label: 'Duplicates', states: ['duplicate'] },
};

/** The most that the book posts in one request. */
const pickedMax = 200;

/** A line that may repeat an earlier one is dealt with by itself. */
const isPickable = ({ state, review }: StatementLine): boolean =>
  (state === 'pending' || state === 'ready') && !review?.isHeld;

export function useMappingInWords(): (mapping: LineMapping) => string {
  const codes = useChoices('tax-codes');
  return ({ account, customer, taxCode }) =>
    (account ?? (customer ? 'A customer’s receipt' : 'A vendor’s receipt')) +
    (taxCode ? `, with ${codes?.find(({ id }) => id === taxCode)?.name ?? taxCode}` : '');
}

export function LineList({ job: { id, currency } }: { job: ImportJob }): ReactNode {
  const { may } = useBook();
  const { filters, changed } = useFilters();
  const parameters = { job: id, state: views[filters.show ?? '']?.states, search: given(filters.q ?? '') };
  const listing = usePages(['lines', parameters], async (client, moment, cursor: string | undefined) => {
    const { records, next } = await client.bank.lines({ ...moment, ...parameters, limit: 100, cursor });
    return { items: records, next };
  });
  const suggestions = useSuggestions(id);
  const inWords = useMappingInWords();
  const [ids, setIds] = useState<string[]>([]);
  const [coding, setCoding] = useState<{ lines: StatementLine[]; mappings?: LineMapping[] }>();
  const pickable = may('write') ? (listing.data ?? []).filter(isPickable) : [];
  const picked = pickable.filter((line) => ids.includes(line.id)).slice(0, pickedMax);
  const suggested = (picked.length > 0 ? picked : pickable)
    .filter((line) => suggestions?.has(line.id))
    .slice(0, pickedMax);
  function noteOf(line: StatementLine): string | undefined {
    const suggestion = isPickable(line) ? suggestions?.get(line.id) : undefined;
    const coded =
      line.parts?.map(inWords).join('; ') ?? (suggestion && `Suggested: ${inWords(suggestion.mapping)}`);
    return line.reason ?? line.review?.reason ?? coded;
  }
  return (
    <>
      {pickable.length > 0 && (
        <div className="actions">
          <Button
            onClick={() =>
              setIds(picked.length > 0 ? [] : pickable.slice(0, pickedMax).map((line) => line.id))
            }
          >
            {picked.length > 0 ? 'Select none' : 'Select all'}
          </Button>
          {picked.length > 0 && (
            <Button kind="primary" onClick={() => setCoding({ lines: picked })}>
              Code {counted(picked.length, 'line')}
            </Button>
          )}
          {suggested.length > 0 && (
            <Button
              onClick={() =>
                setCoding({
                  lines: suggested,
                  mappings: suggested.map((line) => suggestions?.get(line.id)?.mapping ?? {}),
                })
              }
            >
              Review {counted(suggested.length, 'suggestion')}
            </Button>
          )}
        </div>
      )}
      <Card>
        <ListTable
          label="Statement lines"
          from={listing}
          keyOf={(line) => line.id}
          empty={<Empty icon="check" title="No such lines" />}
          columns={[
            pickable.length > 0 && {
              title: 'Select',
              kind: 'actions',
              cell: (line) =>
                isPickable(line) && (
                  <label className="pick">
                    <input
                      type="checkbox"
                      aria-label={`Select ${line.description} of ${formatDate(line.date)}`}
                      checked={picked.includes(line)}
                      onChange={({ target }) =>
                        setIds(target.checked ? [...ids, line.id] : ids.filter((other) => other !== line.id))
                      }
                    />
                  </label>
                ),
            },
            { title: 'Date', isExtra: true, cell: ({ date }) => formatDate(date) },
            {
              title: 'Description',
              kind: 'main',
              cell: (line) => (
                <>
                  <Link className="row-link" to={changed({ line: line.id })}>
                    {line.description || 'No description'}
                  </Link>
                  <small>
                    <span className="phone-only">{formatDate(line.date)} </span>
                    {noteOf(line)}
                  </small>
                </>
              ),
            },
            { title: 'State', cell: (line) => <LineBadge line={line} /> },
            {
              title: 'Amount',
              kind: 'number',
              cell: ({ amount }) => (
                <div className={isNegative(amount) ? undefined : 'money-in'}>
                  <Money of={{ quantity: amount, commodity: currency }} />
                </div>
              ),
            },
          ]}
        />
      </Card>
      {coding && <CodingForm {...coding} currency={currency} onClose={() => setCoding(undefined)} />}
    </>
  );
}

interface CodingProps {
  lines: StatementLine[];
  /** One for each line. Without them, the form asks for one for all. */
  mappings?: LineMapping[];
  currency: string;
  onClose: () => void;
}

function CodingForm({ lines, mappings, currency, onClose }: CodingProps): ReactNode {
  const [{ account, taxCode }, bind] = useFields({ account: '', taxCode: '' });
  const inWords = useMappingInWords();
  const count = counted(lines.length, 'line');
  const coded = lines.map(({ id }, at) => ({
    line: id,
    ...(mappings?.[at] ?? { account: account.trim(), taxCode: given(taxCode) }),
  }));
  return (
    <FormDialog
      title={mappings ? 'Post as suggested' : `Code ${count}`}
      subtitle="Each line becomes a new entry. Tax is taken out of its amount."
      action={`Post ${count}`}
      done={`${count} posted`}
      summary={
        <strong>
          {formatMoney({ quantity: sum(lines.map(({ amount }) => amount)), commodity: currency })}
        </strong>
      }
      onClose={onClose}
      send={(client, key) => client.callRoute('POST /coded-lines', { body: { lines: coded }, key })}
    >
      {!mappings && <AccountField label="Account" required {...bind('account')} name="lines[0].account" />}
      {!mappings && <TaxCodeField label="Tax code" {...bind('taxCode')} name="lines[0].taxCode" />}
      {mappings && (
        <div className="card headless">
          <Table
            label="Lines to post"
            rows={lines}
            columns={[
              {
                title: 'Line',
                kind: 'main',
                cell: (line) => (
                  <>
                    {line.description}
                    <small>{inWords(mappings[lines.indexOf(line)] ?? {})}</small>
                  </>
                ),
              },
              {
                title: 'Amount',
                kind: 'number',
                cell: ({ amount }) => <Money of={{ quantity: amount, commodity: currency }} />,
              },
            ]}
          />
        </div>
      )}
    </FormDialog>
  );
}
