/** The API's refusals are worded for programs. These are the same for someone who is filling in a form. */
import { addDays } from '@counterfoil/calendar';
import type { RefusalCode } from '@counterfoil/ledger';
import { withDatesFormatted } from '../format/dates';
import { inWords } from '../format/words';

type Rewording = [pattern: RegExp, plain: string | ((...parts: string[]) => string)];

const lowered = (name: string): string => inWords(name).toLowerCase();

const rewordings: Rewording[] = [
  [/; set force .*$/, ''],
  [/^(?:it )?is required(?:, unless .*)?$/, 'this must be filled in'],
  [/^must be a plain decimal.*/, 'type a number, such as 1200.50'],
  [/^must be a date written.*/, 'choose a date'],
  [/^must not be empty$/, 'this must be filled in'],
  [/^(must|is|has|may) /, 'this $1 '],
  [
    /locked period, which ends on (\S+)$/,
    (_, last) => `locked period. Choose ${addDays(last, 1)} or later, or have the period reopened`,
  ],
  [
    /^a strict book takes nothing dated after today.*/,
    'this book takes nothing dated after today. To post it later, make a schedule',
  ],
  [/^no chart has an account (.*) that takes postings$/, 'there is no account $1'],
  [/, and "[\w-]+" needs it .*$/, ' now, so this cannot be done. Someone may just have changed it'],
  [
    /has the role ([\w-]+), and this needs (.*)$/,
    (_, role, roles) => `is of the kind ${lowered(role)}. Choose one of the kind ${lowered(roles)}`,
  ],
  [/; split it unbundled instead$/, '. Post the parts as entries of their own'],
  [/; "days" widens that$/, ''],
  [/ is undone only through its document, .*/, ' is undone by voiding the document that posted it'],
  [/^the entry \S+ was already reversed by .*/, 'this entry has been reversed already'],
  [
    /^the entry \S+ already belongs to the line .*/,
    'another bank line is matched to this entry. Undo that first',
  ],
  [/^an entry in the state .*/, 'this draft has just been changed by someone else, so this cannot be done'],
  [/^the draft \S+ /, 'the draft '],
  [/^give it, or a (?:document|period)$/, 'this must be filled in'],
  [/; give the id$/, '. Choose it from the list'],
  [/, in taxCodes$/, ''],
  [/, state the tax of each in taxes$/, ', leave this empty'],
  [/^it needs addsToCostOf, or/, 'it needs the goods that it is a cost of, or'],
  [/give discount or discountPercent, not both/, 'give an amount or a percentage, not both'],
  [/, or give the code (.*) an (?:output|input)Account$/, ''],
  [
    /\b(?:give|and) (?:bankAmount|otherAmount)(?:, the amount)? in /,
    (all) => `${all.startsWith('and') ? 'and' : 'give'} the amount at the bank, in `,
  ],
  [/ statement-line-\d+-\d+\b/g, ''],
  [/\b(invoice|bill|order|estimate|payment|receipt|credit[ -]note) \1-\d+(?:-\d+)?\b/g, '$1'],
  [/\b(invoice|bill|order|estimate|credit-note)-\d+(?:-\d+)?\b/g, (_, kind) => `the draft ${lowered(kind)}`],
  [/\bin-review\b/g, 'in review'],
  [/\bpostings\b/g, 'lines'],
  [/\bposting(?= (?:may|with|balances|needs|takes))/g, 'line'],
];

/** What to do about it, where the cause does not say. */
const waysOn: Partial<Record<RefusalCode, string>> = {
  account_inactive: 'Choose another, or make it active in the chart of accounts.',
  account_locked: 'Choose another, or unlock it in the chart of accounts.',
  inactive_record: 'Choose another, or edit it to make it active.',
  unknown_account: 'Choose one from the list, or add it there as a new one.',
  missing_tax_rate: 'Add a rate for that day on the Tax page.',
  no_currency: 'The book’s currency is set under Settings.',
  exceeds_open_amount: 'Enter no more than that.',
  insufficient_stock: 'Record the goods that came in first, or lower the quantity.',
  date_too_early: 'Choose that day or a later one.',
  unbalanced: 'Change an amount, or leave one empty to take the difference.',
};

export function plainCause(code: string, cause: string): string {
  const plain = withDatesFormatted(
    rewordings.reduce(
      (text, [pattern, words]) =>
        typeof words === 'string' ? text.replace(pattern, words) : text.replace(pattern, words),
      cause,
    ),
  );
  const wayOn = waysOn[code as RefusalCode];
  return wayOn === undefined ? plain : `${plain}. ${wayOn}`;
}

const listNames: Record<string, string> = {
  ...{ postings: 'line', lines: 'line', credits: 'line', parts: 'part', split: 'part' },
  ...{ allocations: 'document', rates: 'rate', calls: 'entry', entries: 'entry' },
};
const fieldNames: Record<string, string> = {
  ...{ party: 'name', taxCodes: 'tax', bankAmount: 'amount at the bank', addsToCostOf: 'freight or duty on' },
  ...{ discountPercent: 'discount', contraOf: 'offsets', url: 'address' },
};
/** These only wrap the fields of a form, or stand for all of its lines. */
const unnamed = new Set(['entry', 'invoice', 'bill', 'spread', 'postings', 'lines', 'body']);

/** `postings[1].account` is "line 2, account": the API counts from 0, and people from 1. */
export function plainPlace(path: string): string {
  return path
    .split('.')
    .filter((step) => !unnamed.has(step))
    .map((step) => {
      const [, list, index] = /^(\w+)\[(\d+)\]$/.exec(step) ?? [];
      return list === undefined
        ? (fieldNames[step] ?? lowered(step))
        : `${listNames[list] ?? lowered(list)} ${Number(index) + 1}`;
    })
    .join(', ');
}
