import { formatCount } from './amounts';

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** What the dashboard calls the things that the API has other names for. */
const plainNames: Record<string, string> = {
  'import-job': 'Bank statement',
  'statement-line': 'Bank line',
  'import-rule': 'Bank rule',
  occurrence: 'Scheduled date',
};

/** `in-review`, `creditNote` and `EntryPosted`, as words. */
export function inWords(name: string): string {
  if (Object.hasOwn(plainNames, name)) return plainNames[name] ?? name;
  return capitalised(
    name
      .replace(/([a-z])([A-Z])/g, '$1 $2')
      .replace(/[-_]/g, ' ')
      .toLowerCase(),
  );
}

export function counted(count: number, singular: string, several = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : several}`;
}

export const leafOf = (account: string): string => account.slice(account.lastIndexOf(':') + 1);

/** An account and those under it, as a term of a Ledger query. */
export function accountTerm(account: string): string {
  const escaped = account.replace(
    /[^\p{L}\p{N}:]/gu,
    (sign) => `\\x{${(sign.codePointAt(0) ?? 0).toString(16)}}`,
  );
  return `/(?-i)^${escaped}(:|$)/`;
}

const pastActions: Record<string, string> = {
  ...{ map: 'Coded', ignore: 'Ignored', discard: 'Discarded', undo: 'Undone', post: 'Posted', hold: 'Held' },
  ...{
    skip: 'Skipped',
    stop: 'Stopped',
    unapply: 'Taken back',
    recost: 'Cost corrected',
    progress: 'Progress recorded',
  },
  ...{
    'add-lines': 'Lines added',
    'reverse-payment': 'Payment reversed',
    'reverse-credit': 'Credit reversed',
  },
  ...{ 'reverse-write-off': 'Write-off reversed', 'return-goods': 'Goods returned' },
  ...{
    create: 'Created',
    edit: 'Edited',
    submit: 'Sent for review',
    return: 'Returned to draft',
    approve: 'Approved',
  },
  ...{
    cancel: 'Canceled',
    void: 'Voided',
    pay: 'Paid',
    settle: 'Settled',
    credit: 'Credited',
    apply: 'Applied',
  },
  ...{
    receive: 'Received',
    bill: 'Billed',
    mark: 'Marked',
    fulfil: 'Fulfilled',
    complete: 'Completed',
    accept: 'Accepted',
  },
  ...{
    posted: 'Entry posted',
    refund: 'Refunded',
    match: 'Matched',
    import: 'Imported',
    stage: 'Staged',
    upload: 'Uploaded',
    attach: 'File attached',
    detach: 'File removed',
    'write-off': 'Written off',
  },
};

/** An action on a record, as something that has happened. */
export const happened = (action: string): string => pastActions[action] ?? inWords(action);

/** A name as an id: `Café Nord` is `cafe-nord`. Undefined if it has no Latin letter or digit. */
export function slugOf(name: string): string | undefined {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .match(/[a-z0-9]+/g)
    ?.join('-')
    .slice(0, 60);
}
