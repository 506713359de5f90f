import { laterOf } from '@counterfoil/calendar';
import type { BookClient, EntryAnswer, Positioned } from '@counterfoil/client';
import type { EntryDraft } from '@counterfoil/ledger';
import { useEffect, useRef, type ReactNode } from 'react';
import { UnitField } from '../company/unit-field';
import { useFilters } from '../data/address';
import { useBook, useFirstOpenDay } from '../data/book';
import { useSource } from '../data/source';
import { formatDate } from '../format/dates';
import { FormDialog } from '../ui/dialog';
import { given, SelectField, TextField, useFields } from '../ui/fields';
import { DescriptionField } from './description-field';
import { isBlank, linesOf, ownTagsOf } from './entry-lines';
import { BalanceVerdict, PostingLines, usePostings } from './posting-lines';

const kinds = [
  ['opening', 'Opening balances'],
  ['adjusting', 'Adjusting'],
  ['post-close', 'After the close'],
] as const;

/** With none of these it posts a new entry. */
interface EntryFormProps {
  copies?: EntryDraft;
  corrects?: EntryAnswer;
  /** Saves a draft instead of posting: this one, or a new one. */
  draft?: { id?: string; entry?: EntryDraft };
  onClose: () => void;
}

const hint = 'Tab moves on, Enter posts. One line may leave its amount out.';

export function EntryForm({ copies, corrects, draft, onClose }: EntryFormProps): ReactNode {
  const { today, currency } = useBook();
  const { clientWith } = useSource();
  const { setFilters } = useFilters();
  const firstOpenDay = useFirstOpenDay();
  const own = corrects ?? draft?.entry;
  const from = own ?? copies;
  const suitedDate = corrects && laterOf(corrects.date, firstOpenDay);
  const [{ date, description, note, unit, kind, reason }, bind] = useFields({
    date: suitedDate ?? own?.date ?? today,
    description: from?.description ?? '',
    note: from?.note ?? '',
    unit: from?.unit ?? '',
    kind: String(kinds.find(([name]) => name === from?.kind)?.[0] ?? ''),
    reason: '',
  });
  // A correction keeps the dates and statuses of its lines, unless the period has been locked over them.
  const typed = usePostings(from?.postings, {
    keepsAll: own !== undefined && own.date === (suitedDate ?? own.date),
  });
  const latest = useRef(typed);
  useEffect(() => void (latest.current = typed));

  async function recall(entryId: string): Promise<void> {
    const earlier = await clientWith().entry(entryId);
    const isPlain = earlier.document === undefined && earlier.kind !== 'closing';
    if (isPlain && latest.current.lines.every(isBlank)) typed.update(linesOf(earlier.postings, currency));
  }

  function send(client: BookClient, key: string): Promise<Positioned & { id: string }> {
    const entry = {
      ...{ date, description: description.trim(), note: given(note), unit: given(unit) },
      ...{
        code: own?.code,
        status: own?.status,
        subLedger: own?.subLedger,
        attachments: own?.attachments?.length ? own.attachments : undefined,
      },
      tags: own ? own.tags : ownTagsOf(copies),
      kind: kinds.find(([name]) => name === kind)?.[0],
      postings: typed.postings(),
    };
    if (corrects)
      return client.callRoute('POST /entries/:id/correction', {
        id: corrects.id,
        body: { entry, reason: given(reason) },
        key,
      });
    if (draft)
      return draft.id === undefined ? client.addDraft(entry, key) : client.editDraft(draft.id, entry, key);
    return client.post(entry, key);
  }

  const words = corrects
    ? {
        title: 'Correct this entry',
        subtitle: `The entry is reversed on ${formatDate(suitedDate ?? today)}${suitedDate === corrects.date ? '' : ', the first open day'}, and this one takes its place.`,
        action: 'Post correction',
        done: 'Entry corrected',
      }
    : draft
      ? {
          title: draft.id === undefined ? 'New draft' : 'Edit draft',
          subtitle: 'A draft is in no balance, and need not balance yet.',
          action: 'Save draft',
          done: 'Draft saved',
        }
      : { title: 'New entry', subtitle: hint, action: 'Post entry', done: 'Entry posted' };

  return (
    <FormDialog
      {...words}
      shape="wide"
      summary={<BalanceVerdict typed={typed} />}
      send={send}
      onClose={onClose}
      onDone={({ id }) => {
        onClose();
        if (corrects ?? copies) setFilters({ entry: id });
      }}
    >
      <div className="form-row top">
        <TextField label="Date" type="date" required {...bind('date')} />
        <DescriptionField
          label="Description"
          className="grows"
          required
          isFirst
          // If the earlier entry cannot be read, the lines are simply left to be typed.
          onRecall={(id) => void recall(id).catch(() => undefined)}
          {...bind('description')}
        />
      </div>
      <PostingLines typed={typed} linesRequired={draft ? 1 : 2} />
      <div className="form-row top">
        {corrects && <TextField label="Reason" className="grows" {...bind('reason')} />}
        <TextField label="Note" className="grows" {...bind('note')} />
        <SelectField label="Kind" options={[['', 'Regular'], ...kinds]} {...bind('kind')} />
        <UnitField {...bind('unit')} />
      </div>
    </FormDialog>
  );
}
