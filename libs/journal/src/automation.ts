import {
  evaluate,
  Format,
  holdingOf,
  matchesPosting,
  noteAsWritten,
  postingScope,
  toHolding,
  type PostingInEntry,
} from '@counterfoil/expressions';
import type { Entry, PostingDraft } from '@counterfoil/ledger';
import { absolute, scaleAmount } from '@counterfoil/money';
import { enforce } from './checks';
import { annotate } from './comments';
import type { AutomationRule, Context, PostingTemplate } from './context';

/** The postings that the automated transactions add. Notes of a rule go onto the postings that it matches. */
export function automatedPostings(entry: Entry, context: Context): PostingDraft[] {
  const added: PostingDraft[] = [];
  for (const rule of context.rules) {
    for (const posting of entry.postings) {
      const item = { entry, posting };
      if (!matchesPosting(rule.filter, item)) continue;
      enforce(rule.requirements, postingScope(item, context.environment), context, posting.account);
      if (context.dialect === 'ledger') addRuleNote(posting, rule);
      for (const template of rule.templates) added.push(instantiate(template, rule, item, context));
    }
  }
  return added;
}

function instantiate(
  template: PostingTemplate,
  rule: AutomationRule,
  item: PostingInEntry,
  context: Context,
): PostingDraft {
  const { posting: matched } = item;
  const isLedger = context.dialect === 'ledger';
  const scope = postingScope(item, context.environment);
  const named = template.draft.account.replace('$account', () => matched.account);
  const account =
    isLedger && named.includes('%(') ? new Format(named, context.environment.syntax).render(scope) : named;
  const draft: PostingDraft = { ...template.draft, account, generated: true };
  if (isLedger && item.entry.status === 'cleared') delete draft.status;
  if (isLedger) addRuleNote(draft, rule);
  else if (matched.date !== undefined) draft.date ??= matched.date;
  const { expression, isFactor } = template;
  const amount = expression ? toHolding(evaluate(expression, scope)) : draft.amount;
  if (amount === undefined) return draft;
  const commodity = amount.commodity || matched.amount.commodity;
  // A bare number is a factor to Ledger; to hledger it is an amount of the matched commodity.
  if (isLedger ? amount.commodity !== '' : !isFactor)
    return { ...draft, amount: { quantity: amount.quantity, commodity } };
  draft.amount = { ...scaleAmount(matched.amount, amount.quantity), commodity };
  // A share of a lot belongs to that lot.
  const lot = isLedger ? holdingOf(item).lot : undefined;
  if (lot !== undefined) draft.lot ??= { price: lot.price, fixed: lot.fixed, date: lot.date, note: lot.note };
  if (isLedger || amount.commodity !== '') return draft;
  if (matched.price) draft.price ??= matched.price;
  if (matched.totalPrice) draft.totalPrice ??= scaleAmount(matched.totalPrice, absolute(amount.quantity));
  return draft;
}

function addRuleNote(posting: PostingDraft, rule: AutomationRule): void {
  for (const line of noteAsWritten(rule)?.split('\n') ?? [])
    annotate(posting, line, Object.entries(rule.tags ?? {}));
  if (rule.written?.tags)
    posting.written = { ...posting.written, tags: { ...posting.written?.tags, ...rule.written.tags } };
}
