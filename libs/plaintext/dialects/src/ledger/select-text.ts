/** `select COLUMNS from posts|accounts [where EXPR] [display EXPR] [collect EXPR] [group by EXPR] [sort EXPR]` */
import { Format, parseExpression, type Expression } from '@counterfoil/expressions';
import type { Option } from '@counterfoil/journal';
import { InputError, quoted } from '@counterfoil/text';
import { treeText } from './balance-text';
import { linesText } from './register-text';
import { Report } from './report';
import { Request } from './request';

const optionByClause = new Map(
  Object.entries({
    where: 'limit',
    display: 'display',
    collect: 'amount',
    'group by': 'group-by',
    sort: 'sort',
    'order by': 'sort',
  }),
);
const kinds = ['date', 'payee', 'account', 'amount', 'total'] as const;
type Kind = (typeof kinds)[number];
const otherWidth = 10;

export async function* selectText(given: Request): AsyncIterable<string> {
  const [columns = '', ...clauses] = given.words
    .join(' ')
    .split(/(?:^|\s)(from|where|display|collect|group by|order by|sort|style)\s/i);
  if (columns.trim() === '')
    throw new InputError('select needs columns, as in: select date, amount from posts');
  const options: Option[] = [...given.options];
  let from = 'posts';
  for (let at = 0; at < clauses.length; at += 2) {
    const [clause = '', text = ''] = [clauses[at]?.toLowerCase(), clauses[at + 1]?.trim()];
    const option = optionByClause.get(clause);
    if (option !== undefined) options.push([option, text]);
    else if (clause === 'from' && ['posts', 'xacts', 'accounts'].includes(text)) from = text;
    else throw new InputError(`select does not support ${quoted(`${clause} ${text}`)}`);
  }
  const request = new Request({ command: 'select', options, words: [] }, given.input);
  const forAccounts = from === 'accounts';
  const format = Format.sections(formatOf(columns, request, forAccounts), request.environment.syntax);
  const report = await Report.open(request, { forAccounts });
  yield* report.inGroups((selected) =>
    forAccounts
      ? treeText(report, selected, format)
      : linesText(report, report.listing.lines(selected), format),
  );
}

function formatOf(text: string, request: Request, forAccounts: boolean): string {
  const sources = text.match(/(?:"[^"]*"|'[^']*'|\/[^/]*\/|\([^()]*(?:\([^()]*\)[^()]*)*\)|[^,])+/g) ?? [];
  const columns = sources.map((source) => ({
    source,
    kind: kindOf(parseExpression(source, request.environment.syntax)),
  }));
  const total = request.number('columns') ?? 80;
  const share = (kind: Kind, part: number): number =>
    request.number(`${kind}-width`) ?? Math.floor(total * part);
  const { date, amount } = request.widths;
  const widths = {
    date,
    amount,
    total: request.widths.total,
    payee: share('payee', 0.263157),
    account: share('account', 0.302631),
  };
  // The account and the payee share what is left over, two to one.
  const stretchy = (['account', 'account', 'payee'] as const).filter((kind) =>
    columns.some((column) => column.kind === kind),
  );
  const spare = total - columns.reduce((sum, { kind }) => sum + 1 + (kind ? widths[kind] : otherWidth), 0);
  for (let step = 0; step < Math.abs(spare); step++) {
    const kind = stretchy[step % stretchy.length];
    if (kind !== undefined && widths[kind] + Math.sign(spare) > 5) widths[kind] += Math.sign(spare);
  }
  let edge = -1;
  const fields = columns.map(({ source, kind }) => {
    const width = kind ? widths[kind] : otherWidth;
    edge += width + 1;
    if (kind === 'date') return `%(justify(format_date(${source}), ${width}))`;
    if (kind === 'payee') return `%(justify(truncated(${source}, ${width}), ${width}))`;
    if (kind === 'account')
      return forAccounts
        ? '%(partial_account(options.flat))'
        : `%(justify(truncated(${source.replace(/\baccount\b/, 'display_account')}, ${width}, abbrev_len), ${width}))`;
    if (kind === undefined) return `%(justify(${source}, ${width}))`;
    return `%(justify(scrub(${source.replace(/\b(amount|total)\b/g, 'display_$1')}), ${width}, ${forAccounts ? width + 1 : edge}, true, color))`;
  });
  return `${fields.join(' ')}\\n`;
}

/** A column is laid out by the first well-known name in it. */
function kindOf(expression: Expression): Kind | undefined {
  if (expression.type === 'name') return kinds.find((kind) => expression.name.replace('aux_', '') === kind);
  if (expression.type === 'unary') return kindOf(expression.operand);
  if (expression.type === 'binary') return kindOf(expression.left) ?? kindOf(expression.right);
  return undefined;
}
