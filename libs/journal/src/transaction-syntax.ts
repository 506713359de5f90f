import { dateParts, parsePeriod, type Schedule } from '@counterfoil/calendar';
import {
  evaluate,
  isTruthy,
  parseExpression,
  parseHledgerQuery,
  parseLedgerQuery,
} from '@counterfoil/expressions';
import { splitWords } from '@counterfoil/expressions';
import type { EntryDraft, PostingDraft } from '@counterfoil/ledger';
import { InputError } from '@counterfoil/text';
import { annotate, scanComment, type Annotated } from './comments';
import type { AutomationRule, Context, Requirement, Transaction } from './context';
import type { Block, Line } from './lines';
import { parsePosting, statusOfMark } from './posting-syntax';
import { onLine } from './problems';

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
  const [written = '', description = ''] = splitComment(head.text.slice(1), /;/)[0]
    .trim()
    .split(/(?:\t| {2})\s*(.*)/);
  const periodContext = context.forExpressions('price');
  const schedule = onLine(head, () => parsePeriod(written, periodContext));
  if (context.dialect === 'hledger') schedule.fromBegin = true;
  const draft: EntryDraft = { date: schedule.begin ?? periodContext.today, description, postings: [] };
  parseBody(body, draft, context);
  return { period: written, schedule, draft };
}

/** `= QUERY`, which adds postings to the transactions that match. */
export function parseAutomated({ head, body }: Block, context: Context): AutomationRule {
  const query = splitComment(head.text.slice(1), /\s;/)[0].trim();
  const queryContext = context.forExpressions('price');
  const filter = onLine(head, () => {
    if (context.dialect === 'hledger' && context.isGuess && /^(\/|expr\s)/.test(query)) {
      throw new InputError("this rule is Ledger's, and hledger would never apply it; name the dialect");
    }
    if (context.dialect === 'hledger') return parseHledgerQuery(splitWords(query), queryContext);
    if (query === '') throw new InputError('an automated transaction needs a query after "="');
    return parseLedgerQuery(query, queryContext);
  });
  const rule: AutomationRule = { filter, templates: [], requirements: [] };
  for (const line of body) {
    onLine(line, () => {
      if (line.text.startsWith(';'))
        return addComment(rule.templates.at(-1)?.draft ?? rule, line.text.slice(1).trim(), context);
      if (isStatement(line.text, context))
        return rule.requirements.push(...parseRequirement(line.text, context));
      const { comment, ...template } = parsePosting(line.text, context, true);
      if (comment !== undefined) addComment(template.draft, comment, context);
      if (context.dialect === 'ledger' && (template.draft.amount ?? template.expression) === undefined) {
        throw new InputError('a posting of an automated transaction needs an amount');
      }
      return rule.templates.push(template);
    });
  }
  return rule;
}

/** `assert` refuses the journal. `check` only warns in Ledger, so it is read but changes nothing. */
export function parseRequirement(line: string, context: Context): Requirement[] {
  const [, keyword, text = ''] = /^(\w+)\s*(.*)/.exec(line) ?? [];
  return keyword === 'assert'
    ? [{ expression: parseExpression(text, context.forExpressions('price')), text }]
    : [];
}

export function checkStatement(line: string, context: Context): void {
  for (const { expression, text } of parseRequirement(line, context)) {
    if (!isTruthy(evaluate(expression, context.scope)))
      throw new InputError(`the assertion ${text} does not hold`);
  }
}

export function splitComment(text: string, separator: RegExp): [content: string, comment?: string] {
  const match = separator.exec(text);
  if (match === null) return [text];
  return [text.slice(0, match.index).trimEnd(), text.slice(match.index + match[0].length).trim()];
}

function parseHeading(text: string, context: Context): EntryDraft {
  const [, date = '', auxDate, mark, code, rest = ''] = headingShape.exec(text) ?? [];
  // In Ledger a semicolon after a single space is still part of the payee.
  const [description, comment] = splitComment(rest, context.dialect === 'ledger' ? /(?:^|\t ?|\s\s);/ : /;/);
  const draft: EntryDraft = { date: context.date(date), description, postings: [] };
  const status = statusOfMark(mark);
  if (auxDate !== undefined) draft.auxDate = context.date(auxDate, dateParts(draft.date)[0]);
  if (status !== undefined) draft.status = status;
  if (code) draft.code = code;
  if (comment !== undefined) addEntryComment(draft, comment, context);
  return draft;
}

function parseBody(body: Line[], draft: EntryDraft, context: Context): number[] {
  const postingLines: number[] = [];
  for (const line of body) {
    onLine(line, () => {
      if (isStatement(line.text, context)) return checkStatement(line.text, context);
      let comment: string | undefined;
      if (line.text.startsWith(';')) comment = line.text.slice(1).trim();
      else {
        const parsed = parsePosting(line.text, context);
        draft.postings.push(parsed.draft);
        postingLines.push(line.number);
        comment = parsed.comment;
      }
      if (comment === undefined) return;
      const posting = draft.postings.at(-1);
      if (posting === undefined) addEntryComment(draft, comment, context);
      else addComment(posting, comment, context, dateParts(draft.date)[0]);
    });
  }
  return postingLines;
}

function isStatement(text: string, context: Context): boolean {
  return context.dialect === 'ledger' && /^(assert|check|expr)\s/.test(text);
}

function addEntryComment(draft: EntryDraft, text: string, context: Context): void {
  if (context.dialect === 'ledger') addComment(draft, text, context);
  else annotate(draft, text, scanComment(text, 'hledger').tags);
}

function addComment(
  target: Annotated & Pick<PostingDraft, 'date' | 'auxDate'>,
  text: string,
  context: Context,
  year?: number,
): void {
  const { tags, date, auxDate } = scanComment(text, context.dialect);
  annotate(target, text, tags);
  if (date !== undefined) target.date = context.date(date, year);
  if (auxDate !== undefined) target.auxDate = context.date(auxDate, year);
  if (year !== undefined && /(^|[\s,])date2?:\d/.test(text)) context.sawHledgerSyntax = true;
}

function applyDirectives(draft: EntryDraft, context: Context): void {
  draft.description =
    context.payeeAliases.find(([alias]) => alias.test(draft.description))?.[1] ?? draft.description;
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
  const [only, second] = draft.postings;
  if (context.bucket !== undefined && only !== undefined && only.kind !== 'virtual' && second === undefined) {
    draft.postings.push({ account: context.bucket });
  }
}
