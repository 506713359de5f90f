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
import { scaleAmount } from '@counterfoil/money';
import { enforce } from './checks';
import { annotate } from './comments';
import type { AutomationRule, Context, PostingTemplate } from './context';

/** The postings that Ledger's automated transactions add. Notes of a rule go onto the postings that it matches. */
export function automatedPostings(entry: Entry, context: Context): PostingDraft[] {
  const added: PostingDraft[] = [];
  for (const rule of context.rules) {
    for (const posting of entry.postings) {
      const item = { entry, posting };
      if (!matchesPosting(rule.filter, item)) continue;
      enforce(rule.requirements, postingScope(item, context.environment), context, posting.account);
      addRuleNote(posting, rule);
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
  const scope = postingScope(item, context.environment);
  const named = template.draft.account.replace('$account', () => matched.account);
  const account = named.includes('%(') ? new Format(named, context.environment.syntax).render(scope) : named;
  const draft: PostingDraft = { ...template.draft, account, generated: true };
  if (item.entry.status === 'cleared') delete draft.status;
  addRuleNote(draft, rule);
  const amount = template.expression ? toHolding(evaluate(template.expression, scope)) : draft.amount;
  if (amount === undefined) return draft;
  const { quantity, commodity } = amount;
  // A bare number is a factor.
  if (commodity !== '') return { ...draft, amount: { quantity, commodity } };
  draft.amount = scaleAmount(matched.amount, quantity);
  // A share of a lot belongs to that lot.
  const { lot } = holdingOf(item);
  if (lot !== undefined) draft.lot ??= { price: lot.price, fixed: lot.fixed, date: lot.date, note: lot.note };
  return draft;
}

function addRuleNote(posting: PostingDraft, rule: AutomationRule): void {
  for (const line of noteAsWritten(rule)?.split('\n') ?? [])
    annotate(posting, line, Object.entries(rule.tags ?? {}));
  if (rule.written?.tags)
    posting.written = { ...posting.written, tags: { ...posting.written?.tags, ...rule.written.tags } };
}
