import type { EntryDraft } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { UnitField } from '../company/unit-field';
import { ownTagsOf } from '../entries/entry-lines';
import { BalanceVerdict, PostingLines, usePostings } from '../entries/posting-lines';
import { given, TextField, useFields } from '../ui/fields';
import { ScheduleDialog, type ScheduleFormProps } from './recurrence';

export function EntryScheduleForm({
  repeats,
  ...form
}: ScheduleFormProps & { repeats?: EntryDraft }): ReactNode {
  const from = form.edits?.entry ?? repeats;
  const typed = usePostings(from?.postings);
  const [{ note, unit }, bind] = useFields({ note: from?.note ?? '', unit: from?.unit ?? '' });
  return (
    <ScheduleDialog
      {...form}
      title="Repeat an entry"
      original={repeats && { name: repeats.description, date: repeats.date }}
      summary={() => <BalanceVerdict typed={typed} />}
      template={() => ({
        entry: {
          ...{ description: form.edits?.entry?.description, note: given(note), unit: given(unit) },
          ...{ tags: ownTagsOf(from), postings: typed.postings() },
        },
      })}
    >
      <PostingLines typed={typed} />
      <div className="form-row top">
        <TextField label="Note" className="grows" {...bind('note')} />
        <UnitField {...bind('unit')} />
      </div>
    </ScheduleDialog>
  );
}
