import { dateParts, parsePeriod, type Schedule } from '@counterfoil/calendar';
import {
  evaluate,
  parseExpression,
  parseHledgerQuery,
  parseLedgerQuery,
  postingScope,
  splitWords,
  tagNamed,
} from '@counterfoil/expressions';
import type { Annotations, EntryDraft, PostingDraft } from '@counterfoil/ledger';
import { InputError } from '@counterfoil/text';
import { define, enforce, parseStatement } from './checks';
import { annotate, scanComment } from './comments';
import type { AutomationRule, Context, Transaction } from './context';
import type { Block, Line } from './lines';
import { parsePosting, statusOfMark } from './posting-syntax';
import { onLine, placedOn } from './problems';
import { priceSwapped, type SwapLot } from './swaps';

const headingShape = /^([^\s=;]+)(?:=([^\s;]+))?\s*([*!]?)\s*(?:\(([^)]*)\)\s*)?(.*)$/s;

export function parseTransaction({ head, body }: Block, file: string, context: Context): Transaction {
  const draft = onLine(head, () => parseHeading(head.text, context));
  const postingLines = parseBody(body, draft, context);
  applyDirectives(draft, context);
  return { file, line: head.number, lastLine: (body.at(-1) ?? head).number, draft, postingLines };
}

export interface PeriodicTransaction {
  period: string;
  schedule: Schedule;
  draft: EntryDraft;
}

/** `~ PERIOD  [DESCRIPTION]`, which makes a budget. */
export function parsePeriodic({ head, body }: Block, context: Context): PeriodicTransaction {
  const [content, comment] = splitComment(head.text.slice(1), /;/);
  const [written = '', title = ''] = content.trim().split(/(?:\t| {2})\s*(.*)/);
  const periodContext = context.syntax('price');
  const schedule = onLine(head, () => parsePeriod(written, periodContext));
  if (context.dialect === 'hledger') schedule.fromBegin = true;
  // Ledger has no description here, and would not count the periods from their first day.
  if (title !== '' && schedule.begin !== undefined) context.noteHledgerSyntax(false);
  const draft = parseHeading(`${schedule.begin ?? periodContext.today} ${title}`, context);
  if (comment !== undefined) addEntryComment(draft, ` ${comment}`, context);
  parseBody(body, draft, context, context.dialect === 'hledger');
  return { period: written, schedule, draft };
}

/** `= QUERY`, which adds postings to the transactions that match. */
export function parseAutomated({ head, body }: Block, context: Context): AutomationRule {
  const query = splitComment(head.text.slice(1), /\s;/)[0].trim();
  const filter = onLine(head, () => {
    if (context.dialect === 'hledger' && context.options.isGuess && /^(\/|expr\s)/.test(query)) {
      throw new InputError("this rule is Ledger's, and hledger would never apply it; name the dialect");
    }
    if (context.dialect === 'hledger') return parseHledgerQuery(splitWords(query), context.syntax('price'));
    if (query === '') throw new InputError('an automated transaction needs a query after "="');
    return parseLedgerQuery(query, context.environment);
  });
  const rule: AutomationRule = { query, filter, templates: [], requirements: [] };
  for (const line of body) {
    onLine(line, () => {
      if (line.text.startsWith(';'))
        return addComment(rule.templates.at(-1)?.draft ?? rule, line.text.slice(1), context);
      if (isStatement(line.text, context))
        return rule.requirements.push(...parseStatement(line.text, context));
      const { comment, ...template } = parsePosting(line.text, context, true);
      if (comment !== undefined) addComment(template.draft, comment, context);
      if (context.dialect === 'ledger' && (template.draft.amount ?? template.expression) === undefined) {
        throw new InputError('a posting of an automated transaction needs an amount');
      }
      const { account, amount } = template.draft;
      if (account.includes('%account')) context.noteHledgerSyntax(true);
      if (context.dialect === 'hledger' && !template.isFactor && amount?.commodity === '')
        context.passOverLedgerSyntax('a factor without "*"');
      return rule.templates.push(template);
    });
  }
  return rule;
}

export function splitComment(text: string, separator: RegExp): [content: string, comment?: string] {
  const match = separator.exec(text);
  if (match === null) return [text];
  return [text.slice(0, match.index).trimEnd(), text.slice(match.index + match[0].length).trim()];
}

function parseHeading(text: string, context: Context): EntryDraft {
  const {
    1: date = '',
    2: auxDate,
    3: mark,
    4: code,
    5: rest = '',
  } = headingShape.exec(text) ?? ([] as string[]);
  // In Ledger a semicolon after a single space is still part of the payee.
  const semicolon = rest.includes(';')
    ? (context.dialect === 'ledger' ? /(?:^|\t ?|\s\s);/ : /;/).exec(rest)
    : null;
  const description = semicolon === null ? rest : rest.slice(0, semicolon.index).trimEnd();
  const draft: EntryDraft = {
    date: context.date(date),
    description,
    status: statusOfMark(mark),
    code: code || undefined,
    postings: [],
  };
  if (auxDate !== undefined) draft.auxDate = context.date(auxDate, dateParts(draft.date)[0]);
  if (semicolon !== null) addEntryComment(draft, rest.slice(semicolon.index + semicolon[0].length), context);
  return draft;
}

function parseBody(body: Line[], draft: EntryDraft, context: Context, isGoal = false): number[] {
  const postingLines: number[] = [];
  let swaps: SwapLot[] | undefined;
  for (const line of body) {
    try {
      if (line.text.startsWith(';')) addCommentBelow(line.text.slice(1), draft, context);
      else if (isStatement(line.text, context)) runStatement(line.text, draft, context);
      else if (!isHashComment(line.text, context)) {
        const { draft: posting, comment, swappedFor } = parsePosting(line.text, context, false, isGoal);
        draft.postings.push(posting);
        postingLines.push(line.number);
        if (swappedFor !== undefined) (swaps ??= []).push(swappedFor);
        if (comment !== undefined) addComment(posting, comment, context, dateParts(draft.date)[0]);
      }
    } catch (error) {
      throw placedOn(line, error);
    }
  }
  if (swaps !== undefined) priceSwapped(draft.postings, swaps);
  return postingLines;
}

/** A comment on a line of its own belongs to the posting above it, or else to the entry. */
function addCommentBelow(comment: string, draft: EntryDraft, context: Context): void {
  const posting = draft.postings.at(-1);
  const holder = posting ?? draft;
  const noteBelow = holder.written?.noteBelow ?? (holder.note === undefined ? 'wholly' : 'partly');
  if (posting === undefined) addEntryComment(draft, comment, context);
  else addComment(posting, comment, context, dateParts(draft.date)[0]);
  holder.written = { ...holder.written, noteBelow };
}

/** A statement among the postings speaks of the one before it. */
function runStatement(text: string, draft: EntryDraft, context: Context): void {
  if (text.startsWith('expr')) return define(text.slice('expr'.length), context);
  const postings = draft.postings.map((posting) => ({
    amount: { quantity: '0', commodity: '' },
    ...posting,
  }));
  const posting = postings.at(-1) ?? { account: '', amount: { quantity: '0', commodity: '' } };
  enforce(
    parseStatement(text, context),
    postingScope({ entry: { ...draft, postings }, posting }, context.environment),
    context,
  );
}

/** hledger takes any such line for a posting, but only one with an amount can move a figure. */
function isHashComment(text: string, context: Context): boolean {
  return (
    text.startsWith('#') &&
    context.dialect === 'hledger' &&
    !/(\t|\s\s)[^;]*\d/.test(text.slice(1).trimStart())
  );
}

function isStatement(text: string, context: Context): boolean {
  return context.dialect === 'ledger' && text >= 'a' && /^(assert|check|expr)\s/.test(text);
}

function addEntryComment(draft: EntryDraft, text: string, context: Context): void {
  if (context.dialect === 'ledger') addComment(draft, text, context);
  else annotate(draft, text, scanComment(text.trim(), 'hledger').tags);
}

function addComment(
  target: Annotations & Pick<PostingDraft, 'date' | 'auxDate'>,
  text: string,
  context: Context,
  year?: number,
): void {
  const { tags, date, auxDate } = scanComment(text.trim(), context.dialect);
  annotate(target, text, tags);
  const [typed] = context.dialect === 'ledger' && /^\s*\S+::\s+\S/.test(text) ? tags : [];
  if (typed !== undefined) {
    const [name, source] = typed;
    const { environment } = context;
    const value = evaluate(parseExpression(source, context.syntax('posting')), { environment });
    target.tags = { ...target.tags, [name]: environment.display.exactText(value) };
    target.written = { ...target.written, tags: { ...target.written?.tags, [name]: source } };
  }
  if (date !== undefined) target.date = context.date(date, year);
  if (auxDate !== undefined) {
    const isPaired =
      context.dialect === 'hledger' && target.date !== undefined && text.includes(`=${auxDate}]`);
    target.auxDate = context.date(auxDate, isPaired ? dateParts(target.date ?? '')[0] : year);
  }
  // With a space after its colon it may also be a tag of Ledger's.
  const space = year === undefined ? undefined : /(?:^|[\s,])date2?:( *)\d/.exec(text)?.[1];
  if (space !== undefined) context.noteHledgerSyntax(space === '');
}

const isBareNumber = ({ amount }: PostingDraft): boolean =>
  amount?.commodity === '' && amount.quantity !== '0';

function applyDirectives(draft: EntryDraft, context: Context): void {
  const aliased = (payee: string): string =>
    context.payeeAliases.find(([alias]) => alias.test(payee))?.[1] ?? payee;
  if (context.payeeAliases.length > 0) {
    draft.description = aliased(draft.description);
    for (const { tags } of draft.postings) if (tags?.['Payee']) tags['Payee'] = aliased(tags['Payee']);
  }
  if (context.payeesByUuid.size > 0)
    draft.description = context.payeesByUuid.get(tagNamed(draft, 'UUID') ?? '') ?? draft.description;
  for (const application of context.applications) {
    if (application.type === 'tag') draft.tags = { ...application.tags, ...draft.tags };
    if (application.type !== 'fixed') continue;
    for (const posting of draft.postings) {
      if (posting.amount?.commodity === application.commodity)
        posting.lot ??= { price: application.price, fixed: true };
    }
  }
  for (const posting of context.accountsByPayee.length > 0 ? draft.postings : []) {
    if (!/(^|:)Unknown$/.test(posting.account)) continue;
    posting.account =
      context.accountsByPayee.find(([payee]) => payee.test(draft.description))?.[1] ?? posting.account;
  }
  // hledger would give bare numbers the commodity of "D".
  if (context.commodities.defaultCommodity !== undefined && draft.postings.some(isBareNumber))
    context.noteHledgerSyntax(false);
  const [only, second] = draft.postings;
  if (context.bucket !== undefined && only !== undefined && only.kind !== 'virtual' && second === undefined) {
    draft.postings.push({ account: context.bucket, status: only.status });
  }
}
