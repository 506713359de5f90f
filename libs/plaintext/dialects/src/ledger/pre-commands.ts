/** Commands that need no journal: they show how something is understood. */
import {
  addDays,
  advance,
  firstStart,
  parsePeriod,
  printSchedule,
  splitIntoPeriods,
} from '@counterfoil/calendar';
import {
  evaluate,
  Format,
  parseExpression,
  parseLedgerSections,
  withLotDetails,
  type Expression,
  type Filter,
  type Scope,
} from '@counterfoil/expressions';
import { filesInMemory, readJournal } from '@counterfoil/journal';
import { describeAmount, shiftPoint } from '@counterfoil/money';
import { JournalSource } from '@counterfoil/reports';
import { sketchOf } from './draft';
import { collect, type Line } from './listing/line';
import { Report } from './report';
import { Request } from './request';

const model = `2026/03/14 Corner Bookshop
    ; Ordered by post. :gift:
    Expenses:Books                 20 BOOK @ $10
    ; Shelf: top
    ; Postage:: $1 + $2
    Liabilities:Card               $-200.00
`;
const samplePeriodsMax = 20;
const generatedCount = 50;

const section = (title: string, text: string): string => `--- ${title} ---\n${text}\n\n`;

export async function* evalText(request: Request): AsyncIterable<string> {
  const expression = parseExpression(request.words.join(' '), request.environment.syntax);
  const report = await Report.open(request, { words: [] });
  const value = evaluate(expression, { environment: request.environment });
  const shown = request.environment.display.justify(withLotDetails(value, report.listing.spec.lots), {
    width: 0,
  });
  yield request.printed + (value === null ? '' : `${shown}\n`);
}

/** `parse`, `query` and `format` try their argument on the first posting of a made-up transaction. */
export async function* explanationText(given: Request): AsyncIterable<string> {
  const journal = readJournal({
    files: filesInMemory(new Map([['model', model]])),
    roots: ['model'],
    today: given.today,
    dialect: 'ledger',
  });
  const request = new Request(given, { source: JournalSource.of(journal), now: given.input.now });
  const { environment, words } = request;
  const { display, syntax } = environment;
  const text = words.join(' ');
  const onModel = async (show: (report: Report, line: Line, scope: Scope) => string): Promise<string> => {
    const report = await Report.open(request, { words: [] });
    const { figures } = report.listing;
    return (await collect(report.listing.lines()))
      .slice(0, 1)
      .map((line) => show(report, line, figures.scopeOf(figures.measure(line))))
      .join('');
  };
  const spelled = (expression: Expression): string =>
    spelling(expression, (value) =>
      typeof value === 'string' ? JSON.stringify(value) : display.justify(value, { width: 0 }),
    );

  yield section('Context is first posting of the following transaction', model.trimEnd());
  if (request.command === 'parse') {
    const expression = parseExpression(text, syntax);
    yield section('Text as parsed', spelled(expression));
    yield await onModel((_report, _line, scope) =>
      section('Calculated value', display.text(evaluate(expression, scope))),
    );
  } else if (request.command === 'format') {
    const format = new Format(text, syntax);
    const parts = format.parts.map((part) =>
      typeof part === 'string'
        ? `text ${JSON.stringify(part)}`
        : `field ${part.source}, ${part.min} to ${part.max || 'any'} wide`,
    );
    yield section('Format elements', parts.join('\n'));
    yield await onModel((_report, _line, scope) => section('Formatted string', `"${format.render(scope)}"`));
  } else {
    const { period, ...filters } = parseLedgerSections(words, environment);
    for (const [name, filter] of Object.entries(filters)) {
      yield section(
        name === 'filter' ? 'Query as parsed' : `After "${name}"`,
        filterSpelling(filter, spelled),
      );
      yield await onModel((report, line) =>
        section('Calculated value', String(report.listing.matches(filter, line))),
      );
    }
    if (period !== undefined) yield section('Period', period);
  }
}

export function periodText({ words, environment: { syntax, display }, today }: Request): string {
  const schedule = parsePeriod(words.join(' '), syntax);
  const { interval, end } = schedule;
  const begin = schedule.begin ?? (interval ? firstStart(today, interval) : today);
  const horizon = interval && advance(begin, interval.unit, interval.count * samplePeriodsMax);
  const periods =
    interval && horizon
      ? splitIntoPeriods({ begin, end: end !== undefined && end < horizon ? end : horizon }, interval)
      : [];
  const samples = periods
    .slice(0, samplePeriodsMax)
    .map((period) => `${display.shortDate(period.begin)} -- ${display.shortDate(addDays(period.end, -1))}`);
  const numbered = (interval ? samples : [display.shortDate(begin)]).map(
    (sample, index) => `${String(index + 1).padStart(2)}: ${sample}`,
  );
  return (
    section('As understood', printSchedule(schedule)) +
    section(`Sample dates in range (max. ${samplePeriodsMax})`, numbered.join('\n'))
  );
}

export function templateText(request: Request): string {
  const { date = '<today>', payee = '<missing>', code, note, postings } = sketchOf(request);
  const rows = (fields: Record<string, string | undefined>, indent: string): string =>
    Object.entries(fields)
      .map(([name, value]) => (value === undefined ? '' : `${indent}${name}: ${value}\n`))
      .join('');
  const described = postings.map(({ isFrom, account, amount, price, totalPrice }) => {
    const cost = price ? `@ ${describeAmount(price)}` : totalPrice && `@@ ${describeAmount(totalPrice)}`;
    return `\n[Posting "${isFrom ? 'from' : 'to'}"]\n${rows({ 'Account mask': account ?? '<as before>', Amount: amount && describeAmount(amount), Cost: cost }, '  ')}`;
  });
  return section(
    'Transaction template',
    (rows({ Date: date, 'Payee mask': payee, Code: code, Note: note }, '') + described.join('')).trimEnd(),
  );
}

export function generatedText(request: Request): string {
  let state =
    (request.number('seed', 0, 2 ** 31 - 3) ?? Number(request.input.now.time.replaceAll(':', ''))) + 1;
  const below = (limit: number): number => (state = (state * 48_271) % 2_147_483_647) % limit;
  const pick = (...choices: string[]): string => choices[below(choices.length)] ?? '';
  const account = (): string =>
    `${pick('Assets', 'Expenses', 'Income', 'Liabilities')}:Group${below(4)}:Item${below(9)}`;
  const amount = (): string =>
    `${shiftPoint(String(below(200_000) - 100_000), -2)} ${pick('USD', 'EUR', 'FUND @ 12.50 USD')}`;
  const entry = (index: number): string => {
    const postings = Array.from({ length: 1 + below(3) }, () => `    ${account()}  ${amount()}\n`);
    return `${addDays('2020-01-01', index * 7 + below(7))} ${pick('', '* ', '! ')}Payee ${below(20)}\n${postings.join('')}    ${account()}\n`;
  };
  return Array.from({ length: request.number('head') ?? generatedCount }, (_, index) => entry(index)).join(
    '\n',
  );
}

function spelling(
  expression: Expression,
  literal: (value: (Expression & { type: 'literal' })['value']) => string,
): string {
  const of = (inner: Expression): string => spelling(inner, literal);
  switch (expression.type) {
    case 'literal':
      return literal(expression.value);
    case 'name':
      return expression.name;
    case 'call':
      return `${of(expression.callee)}(${expression.args.map(of).join(', ')})`;
    case 'member':
      return `${of(expression.owner)}.${of(expression.member)}`;
    case 'unary':
      return `(${expression.operator} ${of(expression.operand)})`;
    case 'binary':
      return `(${of(expression.left)} ${expression.operator} ${of(expression.right)})`;
    case 'choice':
      return `(${of(expression.condition)} ? ${of(expression.ifTrue)} : ${of(expression.ifFalse)})`;
    case 'lambda':
      return `(${expression.parameters.join(', ')} -> ${of(expression.body)})`;
    case 'define':
      return `${expression.name} = ${of(expression.body)}`;
    default:
      return `(${expression.items.map(of).join(expression.type === 'list' ? ', ' : '; ')})`;
  }
}

function filterSpelling(filter: Filter, spelled: (expression: Expression) => string): string {
  switch (filter.type) {
    case 'all':
    case 'any': {
      const parts = filter.filters.map((part) => filterSpelling(part, spelled));
      return parts.length > 1
        ? `(${parts.join(filter.type === 'all' ? ' & ' : ' | ')})`
        : (parts[0] ?? 'true');
    }
    case 'not':
      return `(! ${filterSpelling(filter.filter, spelled)})`;
    case 'account':
    case 'text':
      return `(${filter.type === 'text' ? filter.field : 'account'} =~ /${filter.pattern.source}/)`;
    case 'tag':
      return `has_tag(/${filter.name.source}/${filter.value ? `, /${filter.value.source}/` : ''})`;
    default:
      return filter.type === 'expression' ? spelled(filter.expression) : filter.type;
  }
}
