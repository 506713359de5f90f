import {
  coloured,
  displayAccount,
  Format,
  mapHoldings,
  payeeOf,
  plus,
  shorten,
  shortenAccount,
  tagNamed,
  type Value,
} from '@counterfoil/expressions';
import { postingStatus } from '@counterfoil/ledger';
import { absolute } from '@counterfoil/money';
import { alignLeft } from '@counterfoil/text';
import { dateOfLine, type Line, type Pages } from './listing/line';
import { Report } from './report';
import type { Request } from './request';

/** `isFirst`: the line starts an entry, or has another date than the one before. */
type LineLayout = (line: Line, isFirst: boolean) => string;

const csvFields = [
  'date',
  ...['code', 'payee', 'display_account'].map((name) => `spreadsheet_text(${name})`),
  'commodity(scrub(t))',
  'quantity(scrub(t))',
  'cleared ? "*" : pending ? "!" : ""',
  'spreadsheet_text(join(note))',
];
const plotOf = (figure: string): string => `%(format_date(date, "%F")) %(quantity(scrub(${figure})))\\n`;

/** The format that the user chose for a report of postings, if any. */
export function postingFormat(
  request: Request,
  own: string,
  usual?: string,
): [Format, ...Format[]] | undefined {
  const given = plotFormat(request) ?? request.format('format', `${own}-format`);
  return given ?? (usual === undefined ? undefined : Format.sections(usual, request.environment.syntax));
}

/** The format of `--amount-data` or `--total-data`, which any report takes. */
export function plotFormat(request: Request): [Format, ...Format[]] | undefined {
  const figure = (['amount', 'total'] as const).find((name) => request.has(`${name}-data`));
  if (figure === undefined) return undefined;
  const usual = plotOf(figure === 'amount' ? 't' : 'T');
  return request.format(`plot-${figure}-format`) ?? Format.sections(usual, request.environment.syntax);
}

export async function* registerText(request: Request): AsyncIterable<string> {
  const isCsv = request.command === 'csv';
  const usual = isCsv ? `${csvFields.map((field) => `%(quoted(${field}))`).join()}\\n` : undefined;
  const format = postingFormat(request, isCsv ? 'csv' : 'register', usual);
  const report = await Report.open(request);
  yield* report.inGroups((selected) => linesText(report, report.listing.lines(selected), format));
}

/** A format's sections are for an entry's first line, its other lines, and the gap between entries. */
export async function* linesText(
  report: Report,
  pages: Pages,
  format: [Format, ...Format[]] | undefined,
): AsyncIterable<string> {
  const { figures } = report.listing;
  const scopeOf = (line: Line): ReturnType<typeof figures.scopeOf> => figures.scopeOf(figures.measure(line));
  const [first, next = first, between] = format ?? [];
  const layout: LineLayout =
    first && next
      ? (line, isFirst): string => (isFirst ? first : next).render(scopeOf(line))
      : usualLayout(report);
  let last: Line | undefined;
  for await (const page of pages) {
    let text = '';
    for (const line of page) {
      const startsEntry = line.entry !== last?.entry;
      text += report.prefix(() => scopeOf(line));
      if (startsEntry && last !== undefined && between !== undefined) text += between.render(scopeOf(last));
      text += layout(line, startsEntry || last === undefined || dateOfLine(line) !== dateOfLine(last));
      last = line;
    }
    yield text;
  }
}

export function itemOf(pair: Value, index: number): Value {
  return (Array.isArray(pair) ? pair[index] : index === 0 ? pair : undefined) ?? 0n;
}

export function debitsAndCredits(pair: Value): Value[] {
  return [0, 1].map((index) =>
    mapHoldings(itemOf(pair, index), (holding) => ({ ...holding, quantity: absolute(holding.quantity) })),
  );
}

function usualLayout(report: Report): LineLayout {
  const { request, listing } = report;
  const { widths, environment, today } = request;
  const { display, truncation } = environment;
  const parentLength = request.number('abbrev-len') ?? (request.has('truncate') ? 0 : 2);
  const isDebitCredit = request.has('dc');
  const cell = (text: string, width: number): string => alignLeft(shorten(text, width, truncation), width);
  const dateCell = remembering((date) =>
    report.painted(alignLeft(display.shortDate(date), widths.date), date > today && 'green'),
  );
  const accountCell = remembering((account) => {
    const name =
      parentLength > 0
        ? shortenAccount(account, widths.account, parentLength)
        : shorten(account, widths.account, truncation);
    return report.painted(alignLeft(name, widths.account), 'blue');
  });
  const leftWidth = widths.meta + widths.prepend + widths.date + widths.payee + widths.account + 2;

  return (line, isFirst) => {
    const { entry, posting } = line;
    const measured = listing.figures.measure(line);
    const [amount, total] = [report.shown('displayAmount', measured), report.shown('displayTotal', measured)];
    const figures = isDebitCredit
      ? [...debitsAndCredits(amount), plus(itemOf(total, 0), itemOf(total, 1))]
      : [amount, total];
    const isOpen = postingStatus(entry, posting) !== 'cleared' && !posting.generated;
    const hasOwnPayee = !isFirst && (tagNamed(posting, 'Payee') ?? tagNamed(entry, 'Payee')) !== undefined;
    const payee = cell(
      isFirst || hasOwnPayee
        ? payeeOf(line) || (entry.postings.some(({ clock }) => clock) ? '' : '<Unspecified payee>')
        : '',
      widths.payee,
    );
    const cells = [report.painted(payee, isFirst && isOpen && 'bold'), accountCell(displayAccount(posting))];
    let edge = leftWidth;
    for (const [index, figure] of figures.entries()) {
      const width = index === figures.length - 1 ? widths.total : widths.amount;
      cells.push(report.amountCell(figure, width, (edge += 1 + width)));
    }
    const weight = report.isBoldLine(line) && 'bold';
    const date = isFirst
      ? coloured(dateCell(dateOfLine(line)), weight)
      : ' '.repeat(Math.max(1, widths.date));
    return `${date} ${(weight ? cells.map((text) => coloured(text, weight)) : cells).join(' ')}\n`;
  };
}

function remembering(make: (key: string) => string): (key: string) => string {
  const made = new Map<string, string>();
  return (key) => {
    let text = made.get(key);
    if (text === undefined) made.set(key, (text = make(key)));
    return text;
  };
}
