import type { CodingSuggestion } from '@counterfoil/banking';
import type { FittingDocument, LineMapping, LineState, StatementLine } from '@counterfoil/client';
import { isNegative, negate, subtract } from '@counterfoil/money';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { Attachments } from '../attachments/attachments';
import { useFilters } from '../data/address';
import { useBook } from '../data/book';
import { codeOf } from '../data/failures';
import { useRead } from '../data/reads';
import { useWrite, type Send } from '../data/writes';
import { formatQuantity, parseQuantity, whileTyping } from '../format/amounts';
import { formatDate } from '../format/dates';
import { capitalised } from '../format/words';
import { RecordLink } from '../records/records';
import { TaxCodeField } from '../tax/tax-codes';
import { AccountField } from '../ui/account-field';
import { Button } from '../ui/button';
import { Dialog, Opens } from '../ui/dialog';
import { AmountField, given, TextField } from '../ui/fields';
import { Form } from '../ui/form';
import { Badge, ErrorNotice, Loaded, Loading, Notice, type Tone } from '../ui/states';
import { Table } from '../ui/table';
import { RuleForm } from './rule-form';
import { useSuggestions } from './suggestions';

/** Does something to the line, and closes the drawer if it worked. */
type Act = (send: Send, done: string) => void;

const states: Record<LineState, [label: string, tone: Tone]> = {
  pending: ['To do', 'warn'],
  ready: ['Ready', 'info'],
  matched: ['Matched', 'good'],
  imported: ['Imported', 'good'],
  ignored: ['Ignored', 'plain'],
  duplicate: ['Duplicate', 'plain'],
  discarded: ['Discarded', 'plain'],
};
const signNames: Record<FittingDocument['signs'][number], string> = {
  number: 'number quoted',
  amount: 'same amount',
  party: 'name matches',
};

export function LineBadge({ line: { state } }: { line: StatementLine }): ReactNode {
  return <Badge tone={states[state][1]}>{states[state][0]}</Badge>;
}

export function LineDrawer({ id }: { id: string }): ReactNode {
  const { may } = useBook();
  const { setFilters } = useFilters();
  const { run, error } = useWrite();
  const reading = useRead(['line', id], (client, moment) => client.bank.line(id, moment));
  const close = (): void => setFilters({ line: '' });
  const act: Act | undefined = may('write')
    ? (send, done) => void run(send, done).then((answer) => answer !== undefined && close())
    : undefined;
  return (
    <Dialog
      shape="drawer"
      title={reading.data?.description || 'Statement line'}
      subtitle={reading.data && `${formatDate(reading.data.date)} · ${reading.data.account}`}
      onClose={close}
    >
      <div className="dialog-body">
        <Loaded from={reading}>
          {(line) => (
            <>
              <div className="headline">
                <strong>{formatQuantity(line.amount)}</strong>
                <span className="muted">money {isNegative(line.amount) ? 'out' : 'in'}</span>
                <LineBadge line={line} />
              </div>
              <ErrorNotice error={error} />
              {line.state !== 'pending' && line.state !== 'ready' ? (
                <Outcome line={line} act={act} />
              ) : (
                <>
                  {line.review && <Notice tone="warn">{capitalised(line.review.reason)}</Notice>}
                  <Candidates line={line} act={act} />
                  {act && <Coding line={line} onDone={close} />}
                  {act && <Ignore id={id} act={act} />}
                </>
              )}
              <Attachments to={id} />
            </>
          )}
        </Loaded>
      </div>
    </Dialog>
  );
}

function Outcome({ line, act }: { line: StatementLine; act: Act | undefined }): ReactNode {
  const { id, state, links = [], payment, receipts = [], reason, duplicateOf, drafts, parts } = line;
  const { changed } = useFilters();
  return (
    <>
      {reason && <p>{reason}</p>}
      {drafts && links.length === 0 && <p>It became a draft entry.</p>}
      <div className="actions">
        {[...new Set(links.map(({ entry }) => entry))].map((entry) => (
          <Link key={entry} className="button" to={changed({ entry })}>
            Open the entry
          </Link>
        ))}
        {payment && (
          <RecordLink id={payment} className="button">
            Open the payment
          </RecordLink>
        )}
        {receipts.map((receipt) => (
          <RecordLink key={receipt} id={receipt} className="button">
            Open the receipt
          </RecordLink>
        ))}
        {duplicateOf && (
          <Link className="button" to={changed({ line: duplicateOf })}>
            Open the line that it repeats
          </Link>
        )}
        {act && parts?.length === 1 && (
          <Opens dialog={(close) => <RuleForm from={{ line, mapping: parts[0] }} onClose={close} />}>
            Make a rule
          </Opens>
        )}
        {act && ['matched', 'imported', 'ignored'].includes(state) && (
          <Button icon="undo" onClick={() => act((client, key) => client.bank.undoLine(id, key), 'Undone')}>
            {state === 'imported' ? 'Undo, and reverse its entry' : 'Undo'}
          </Button>
        )}
      </div>
    </>
  );
}

function Candidates({ line: { id }, act }: { line: StatementLine; act: Act | undefined }): ReactNode {
  const candidates = useRead(['candidates', id], (client, moment) => client.bank.candidates(id, moment));
  return (
    <Loaded from={candidates}>
      {({ posted, documents }) => {
        const rows = [
          ...posted.map(({ description, date, amount, postings }) => ({
            ...{
              title: description,
              note: `Entry of ${formatDate(date)}`,
              amount,
              action: 'Match',
              done: 'Line matched',
            },
            send: ((client, key) => client.bank.matchLine(id, { postings }, key)) satisfies Send,
          })),
          ...documents.map(({ id: document, number, partyName, open, currency, signs, side }) => ({
            ...{
              title: `${side === 'sale' ? 'Invoice to' : 'Bill from'} ${partyName}`,
              note: [number, `in ${currency}`, ...signs.map((sign) => signNames[sign])].join(' · '),
            },
            ...{ amount: side === 'sale' ? open : negate(open), action: 'Pay', done: 'Payment recorded' },
            send: ((client, key) =>
              client.bank.applyLine(id, { allocations: [{ document }] }, key)) satisfies Send,
          })),
        ];
        return (
          <section>
            <h3>Already in the book</h3>
            {rows.length === 0 && (
              <p className="muted">No entry of this amount is near this date, and no open document fits.</p>
            )}
            {rows.length > 0 && (
              <div className="card headless">
                <Table
                  label="What the line may be"
                  rows={rows}
                  columns={[
                    {
                      title: 'What',
                      kind: 'main',
                      cell: ({ title, note }) => (
                        <>
                          {title}
                          <small>{note}</small>
                        </>
                      ),
                    },
                    { title: 'Amount', kind: 'number', cell: ({ amount }) => formatQuantity(amount) },
                    act && {
                      title: 'Action',
                      kind: 'actions',
                      cell: (row) => (
                        <Button
                          isSmall
                          kind={row === rows[0] ? 'primary' : undefined}
                          onClick={() => act(row.send, row.done)}
                        >
                          {row.action}
                        </Button>
                      ),
                    },
                  ]}
                />
              </div>
            )}
          </section>
        );
      }}
    </Loaded>
  );
}

function Coding({ line, onDone }: { line: StatementLine; onDone: () => void }): ReactNode {
  const suggestions = useSuggestions(line.job);
  if (suggestions === undefined) return <Loading />;
  // A rule that is made from the line codes it, and the form then starts again from that.
  return <NewEntry key={line.rule} {...{ line, onDone }} suggestion={suggestions.get(line.id)} />;
}

/** Parts are typed without the line's sign. The last takes what is left. */
function NewEntry({
  line,
  suggestion,
  onDone,
}: {
  line: StatementLine;
  suggestion?: CodingSuggestion;
  onDone: () => void;
}): ReactNode {
  const signed = (quantity: string): string => (isNegative(line.amount) ? negate(quantity) : quantity);
  const [parts, setParts] = useState(
    (line.parts ?? [{ ...suggestion?.mapping, amount: line.amount }]).map((part) => ({
      ...part,
      account: part.account ?? '',
      amount: signed(part.amount),
    })),
  );
  const amountsOf = (): string[] => {
    const typed = parts.slice(0, -1).map(({ amount }) => signed(parseQuantity(amount)));
    return [...typed, typed.reduce(subtract, line.amount)];
  };
  const rest = whileTyping(amountsOf)?.at(-1);
  const send: Send = async (client, key) => {
    const amounts = amountsOf();
    const mapped = parts.map((part, at) => ({
      ...part,
      account: given(part.account),
      amount: amounts[at] ?? '0',
    }));
    // Mapping again is harmless, and must be free to differ from an attempt that was refused.
    if (mapped.length > 1)
      await client.bank.splitLine(line.id, { parts: mapped, unbundled: line.unbundled }).catch(unlessDone);
    else
      await client.bank
        .mapLine(line.id, { ...mapped[0], amount: undefined } as LineMapping)
        .catch(unlessDone);
    return client.bank.importLine(line.id, { post: true }, key);
  };
  return (
    <Form className="lines split-lines" send={send} done="Entry posted" onDone={onDone}>
      {({ notice, isBusy }) => (
        <>
          <h3>Or post it as a new entry</h3>
          {suggestion && (
            <small>
              As “{suggestion.like.description}” of {formatDate(suggestion.like.date)} was coded.
            </small>
          )}
          {parts.map((part, at) => {
            const change = (changes: object): void => setParts(parts.with(at, { ...part, ...changes }));
            const path = (field: string): string => (parts.length > 1 ? `parts[${at}].${field}` : field);
            const isLast = at === parts.length - 1;
            return (
              <div key={at} className="line">
                <AccountField
                  isBare
                  label={`Account ${at + 1}`}
                  name={path('account')}
                  placeholder="Account"
                  required={!part.customer && !part.vendor}
                  value={part.account}
                  onChange={(account) => change({ account })}
                />
                {parts.length > 1 && (
                  <AmountField
                    isBare
                    label={`Amount ${at + 1}`}
                    name={path('amount')}
                    required
                    readOnly={isLast}
                    value={isLast ? (rest ? formatQuantity(signed(rest)) : '') : part.amount}
                    onChange={(amount) => change({ amount })}
                  />
                )}
                {parts.length > 1 && (
                  <Button
                    kind="quiet"
                    icon="close"
                    label={`Remove part ${at + 1}`}
                    onClick={() => setParts(parts.toSpliced(at, 1))}
                  />
                )}
                <TaxCodeField
                  isBare
                  className="line-tax"
                  label={`Tax code ${at + 1}`}
                  name={path('taxCode')}
                  value={part.taxCode ?? ''}
                  onChange={(taxCode) => change({ taxCode: given(taxCode) })}
                />
              </div>
            );
          })}
          {notice}
          <div className="actions">
            {' '}
            <Button type="submit" isBusy={isBusy}>
              Post entry
            </Button>
            <Button
              kind="quiet"
              icon="plus"
              onClick={() =>
                setParts([
                  ...parts.with(-1, { account: '', ...parts.at(-1), amount: rest ? signed(rest) : '' }),
                  { account: '', amount: '' },
                ])
              }
            >
              Split{' '}
            </Button>
            <Opens
              kind="quiet"
              dialog={(close) => <RuleForm from={{ line, mapping: parts[0] }} onClose={close} />}
            >
              Make a rule
            </Opens>
          </div>
        </>
      )}
    </Form>
  );
}

/** After a lost answer the line is imported already. The import, sent again under its key, then gives that answer. */
function unlessDone(error: unknown): void {
  if (codeOf(error) !== 'wrong_state') throw error;
}

function Ignore({ id, act }: { id: string; act: Act }): ReactNode {
  const [reason, setReason] = useState('');
  return (
    <section>
      <h3>Or leave it out</h3>
      <div className="form-row">
        <TextField
          isBare
          label="Reason"
          placeholder="Reason"
          className="grows"
          value={reason}
          onChange={setReason}
        />
        <Button
          onClick={() => act((client, key) => client.bank.ignoreLine(id, given(reason), key), 'Line ignored')}
        >
          Ignore
        </Button>
      </div>
    </section>
  );
}
