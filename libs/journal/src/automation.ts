import { evaluate, isTruthy, matchesPosting, postingScope, toAmount } from '@counterfoil/expressions';
import type { PostingInEntry } from '@counterfoil/expressions';
import type { Entry, PostingDraft } from '@counterfoil/ledger';
import { absolute, scaleAmount } from '@counterfoil/money';
import { InputError } from '@counterfoil/text';
import type { AutomationRule, Context, PostingTemplate, Requirement } from './context';

/** The postings that the automated transactions add. Notes of a rule go onto the postings that it matches. */
export function automatedPostings(entry: Entry, context: Context): PostingDraft[] {
  const added: PostingDraft[] = [];
  for (const rule of context.rules) {
    for (const posting of entry.postings) {
      const item = { entry, posting };
      if (!matchesPosting(rule.filter, item)) continue;
      checkRequirements(rule.requirements, item, context);
      if (context.dialect === 'ledger') addRuleNote(posting, rule);
      for (const template of rule.templates) added.push(instantiate(template, rule, item, context));
    }
  }
  return added;
}

export function checkRequirements(requirements: Requirement[], item: PostingInEntry, context: Context): void {
  for (const { expression, text } of requirements) {
    if (isTruthy(evaluate(expression, postingScope(item, context.scope)))) continue;
    throw new InputError(`the assertion ${text} does not hold for ${item.posting.account}`);
  }
}

function instantiate(
  template: PostingTemplate,
  rule: AutomationRule,
  item: PostingInEntry,
  context: Context,
): PostingDraft {
  const { posting: matched } = item;
  const isLedger = context.dialect === 'ledger';
  const draft = {
    ...template.draft,
    account: template.draft.account.replace('$account', () => matched.account),
  };
  if (isLedger) addRuleNote(draft, rule);
  else if (matched.date !== undefined) draft.date ??= matched.date;
  const { expression, isFactor } = template;
  const amount = expression
    ? toAmount(evaluate(expression, postingScope(item, context.scope)))
    : draft.amount;
  if (amount === undefined) return draft;
  const commodity = amount.commodity || matched.amount.commodity;
  // A bare number is a factor to Ledger; to hledger it is an amount of the matched commodity.
  if (isLedger ? amount.commodity !== '' : !isFactor) return { ...draft, amount: { ...amount, commodity } };
  draft.amount = { ...scaleAmount(matched.amount, amount.quantity), commodity };
  if (isLedger || amount.commodity !== '') return draft;
  if (matched.price) draft.price ??= matched.price;
  if (matched.totalPrice) draft.totalPrice ??= scaleAmount(matched.totalPrice, absolute(amount.quantity));
  return draft;
}

function addRuleNote(posting: PostingDraft, { note, tags }: AutomationRule): void {
  if (note !== undefined) posting.note = posting.note === undefined ? note : `${posting.note}\n${note}`;
  if (tags !== undefined) posting.tags = { ...posting.tags, ...tags };
}
