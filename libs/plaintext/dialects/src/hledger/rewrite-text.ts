/** `rewrite`: transactions with auto postings added, in full or as a patch. */
import { filesInMemory, readJournal } from '@counterfoil/journal';
import type { AutoRule, Entry } from '@counterfoil/ledger';
import { compareText } from '@counterfoil/text';
import { diffArrays } from 'diff';
import { entryText } from './entry-text';
import { asLines } from './name-lists';
import { entriesText } from './print-text';
import { autoPostings, type Report } from './report';
import { entriesOf } from './tables/derived';

export async function* rewriteText(report: Report): AsyncIterable<string, void> {
  const { request, catalog, selection } = report;
  const rules = [...givenRules(report), ...(request.has('auto') ? [] : (catalog.preamble.rules ?? []))];
  const auto = autoPostings(rules, request, catalog);
  const entries = (await entriesOf(selection.source)).map((original, index) => ({
    number: index + 1,
    original,
    entry: auto.apply(original, { keepsBlanks: true }),
  }));
  if (request.has('diff'))
    yield patchOf(
      entries.filter(({ original, entry }) => original !== entry),
      report,
    );
  else
    yield* entriesText(
      entries.sort((a, b) => compareText(a.entry.date, b.entry.date)),
      report,
    );
}

function givenRules({ request }: Report): AutoRule[] {
  const text = asLines(['=', ...request.values('add-posting').map((posting) => `  ${posting}`)]);
  const { preamble } = readJournal({
    files: filesInMemory(new Map([['--add-posting', text]])),
    roots: ['--add-posting'],
    dialect: 'hledger',
    today: request.today,
  });
  const query = request.line.words.map((word) => (/[\s<>']/.test(word) ? `"${word}"` : word)).join(' ');
  return (preamble.rules ?? []).map((rule) => ({ ...rule, query }));
}

function patchOf(changed: { number: number; entry: Entry }[], report: Report): string {
  const shifts = new Map<string, number>();
  const hunks = changed.flatMap(({ number, entry }) => {
    const place = report.placeOf(number, entry);
    const before = place && report.input.file?.text.entryAt(place).text.split('\n');
    if (place === undefined || before === undefined) return [];
    const after = entryText(entry, report.amounts, false).trimEnd().split('\n');
    const path = report.pathOf(place.file);
    const shift = shifts.get(path);
    shifts.set(path, (shift ?? 0) + after.length - before.length);
    return [
      ...(shift === undefined ? [`--- ${path}`, `+++ ${path}`] : []),
      `@@ -${place.line},${before.length} +${place.line + (shift ?? 0)},${after.length} @@`,
      ...diffArrays(before, after).flatMap(({ added, removed, value }) =>
        value.map((line) => (added ? '+' : removed ? '-' : ' ') + line),
      ),
    ];
  });
  return asLines(hunks);
}
