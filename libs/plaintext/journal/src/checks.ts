/** What a journal asks of its own entries: `assert`, `check`, and with `--strict` that names are declared. */
import {
  evaluate,
  holds,
  parseExpression,
  postingResolver,
  postingScope,
  tagNamed,
  tagValue,
  withDefinitions,
} from '@counterfoil/expressions';
import type { PostingInEntry, Scope } from '@counterfoil/expressions';
import type { Annotations, Entry, Posting } from '@counterfoil/ledger';
import { InputError, quoted } from '@counterfoil/text';
import type { Context, Requirement } from './context';

/** Reads an `assert`, `check`, `expr` or `eval` line. The last two may define names, and require nothing. */
export function parseStatement(line: string, context: Context): Requirement[] {
  const [, keyword, text = ''] = /^(\w+)\s*(.*)/.exec(line) ?? [];
  if (keyword !== 'assert' && keyword !== 'check') return [];
  return [{ keyword, text, expression: parseExpression(text, context.syntax('price')) }];
}

export function define(text: string, context: Context): void {
  const { environment } = context;
  const expression = parseExpression(text, context.syntax('posting'));
  const definitions = withDefinitions(expression, environment.definitions);
  if (definitions === environment.definitions) evaluate(expression, { environment });
  else context.preamble.definitions.push(text);
  environment.definitions = definitions;
}

export function enforce(requirements: Requirement[], scope: Scope, context: Context, about = ''): void {
  for (const { keyword, expression, text } of requirements) {
    try {
      if (!holds(expression, scope))
        throw new InputError(`"${keyword} ${text}" does not hold${about && ` for ${about}`}`);
    } catch (error) {
      if (keyword === 'assert' || !(error instanceof InputError)) throw error;
      context.warn(error.message);
    }
  }
}

export function checkEntry(entry: Entry, context: Context): void {
  const { settings, requirements, environment } = context;
  if (settings.undeclared === undefined && requirements.size === 0) return;
  if (settings.checksPayees) checkDeclared('payee', entry.description, context);
  for (const [index, posting] of entry.postings.entries()) {
    const item = { entry, posting };
    checkDeclared('account', posting.account, context);
    for (const amount of [posting.amount, posting.cost])
      if (amount?.commodity) checkDeclared('commodity', amount.commodity, context);
    enforce(
      requirements.get(`account ${posting.account}`) ?? [],
      postingScope(item, environment),
      context,
      posting.account,
    );
    for (const holder of index === 0 ? [entry, posting] : [posting]) checkTags(holder, item, context);
  }
}

/** The expression that values a posting, from the nearest of its tag, account, commodity and journal. */
export function valuationOf(
  entry: Entry,
  posting: Posting,
  { valuations, settings }: Context,
): string | undefined {
  const typed = ({ written }: Annotations): string | undefined =>
    written && tagNamed({ tags: written.tags }, 'Value');
  const own = typed(posting) ?? typed(entry);
  if (own !== undefined || valuations.size === 0) return own ?? settings.valuation;
  return (
    valuations.get(`account ${posting.account}`) ??
    valuations.get(`commodity ${posting.amount.commodity}`) ??
    settings.valuation
  );
}

function checkTags(holder: Annotations, item: PostingInEntry, context: Context): void {
  const { environment } = context;
  const ofPosting = postingResolver(item, environment);
  for (const tag of Object.keys(holder.tags ?? {})) {
    checkDeclared('tag', tag, context);
    const value = tagValue(holder, tag, environment);
    const scope: Scope = {
      environment,
      resolve: (name, args) => (name === 'value' ? value : ofPosting(name, args)),
    };
    if (value !== null)
      enforce(context.requirements.get(`tag ${tag}`) ?? [], scope, context, `the tag ${tag}`);
  }
}

function checkDeclared(kind: string, name: string, context: Context): void {
  const { undeclared, skipsAssertions } = context.settings;
  const isBuiltIn = kind === 'commodity' && name === 's';
  if (undeclared === undefined || skipsAssertions || isBuiltIn || context.declared.has(`${kind} ${name}`))
    return;
  const cause = `the ${kind} ${quoted(name)} is not declared`;
  if (undeclared === 'error') throw new InputError(cause);
  context.warn(cause);
}
