/** What the browser is set to show, and the keys that change it. */
import type { DateRange, IsoDate } from '@counterfoil/calendar';
import { splitWords } from '@counterfoil/expressions';
import type { Option } from '@counterfoil/journal';
import { statuses, type Status } from '@counterfoil/ledger';
import type { HledgerCommandLine } from '../command-line';
import type { Request } from '../request';
import { grown, moved, periodAround, shrunk } from './periods';

export interface View {
  /** A query, as it is typed. */
  filter: string;
  period: DateRange;
  depth?: number;
  /** None is all. */
  statuses: Status[];
  isTree: boolean;
  isReal: boolean;
  isNonzero: boolean;
  showsChanges: boolean;
  showsFuture: boolean;
  ignoresAssertions: boolean;
  atCost: boolean;
  atValue: boolean;
}

export interface Surroundings {
  today: IsoDate;
  span?: DateRange;
  /** Of the deepest account. */
  depthMax: number;
}

const flags = {
  isTree: 'tree',
  isReal: 'real',
  isNonzero: 'empty',
  showsChanges: 'change',
  ignoresAssertions: 'ignore-assertions',
  atCost: 'cost',
} as const;
const valueOptions = ['market', 'exchange', 'value'];
const periodOptions = ['begin', 'end', 'period', 'daily', 'weekly', 'monthly', 'quarterly', 'yearly'];
const optionsOfView = [
  ...Object.values(flags),
  ...statuses,
  ...valueOptions,
  ...periodOptions,
  'flat',
  'forecast',
];

const isPlainDepth = ([name, value]: Option): boolean => name === 'depth' && /^\d+$/.test(value);

function quotedWord(word: string): string {
  const quote = word.includes("'") ? '"' : "'";
  return /^[^\s'"]+$/.test(word) ? word : quote + word + quote;
}

export function viewOf(request: Request): View {
  const { begin, end } = request.schedule;
  const { atCost = false, value } = request.conversion;
  const depth = request.line.options.findLast(isPlainDepth)?.[1];
  return {
    filter: request.line.words.map(quotedWord).join(' '),
    period: { begin, end },
    depth: depth === undefined ? undefined : Number(depth),
    statuses: statuses.filter((status) => request.has(status)),
    isTree: request.lastOf('flat', 'tree') === 'tree',
    isReal: request.has('real'),
    isNonzero: request.has('empty'),
    showsChanges: request.has('change'),
    showsFuture: request.has('forecast'),
    ignoresAssertions: request.has('ignore-assertions'),
    atCost,
    atValue: value !== undefined,
  };
}

/** The command line that would start the browser in this view. `first` is the one that did start it. */
export function lineOf(view: View, first: Request): HledgerCommandLine {
  const { period, depth } = view;
  const options = first.line.options.filter(
    (option) => !optionsOfView.includes(option[0]) && !isPlainDepth(option),
  );
  for (const [setting, name] of Object.entries(flags))
    if (view[setting as keyof typeof flags]) options.push([name, '']);
  for (const status of view.statuses) options.push([status, '']);
  if (period.begin !== undefined) options.push(['begin', period.begin]);
  if (period.end !== undefined) options.push(['end', period.end]);
  if (depth !== undefined) options.push(['depth', String(depth)]);
  if (view.showsFuture) options.push(['forecast', first.value('forecast') ?? '']);
  if (view.atValue) {
    const { when, date, commodity } = first.conversion.value ?? { when: 'end' };
    options.push(['value', [date ?? when, commodity].filter(Boolean).join(',')]);
  }
  // A word with both kinds of quote would not survive being split again.
  const isAsGiven = view.filter === first.line.words.map(quotedWord).join(' ');
  return { command: 'ui', options, words: isAsGiven ? first.line.words : splitWords(view.filter) };
}

function withStatus(view: View, status: Status): Partial<View> {
  const chosen = statuses.filter((other) => view.statuses.includes(other) !== (other === status));
  return { statuses: chosen.length === statuses.length ? [] : chosen };
}

const unfiltered = (): Partial<View> => ({
  filter: '',
  depth: undefined,
  statuses: [],
  isReal: false,
  isNonzero: false,
});

export const viewKeys = new Map<string, (view: View, surroundings: Surroundings) => Partial<View>>([
  ['t', (view) => ({ isTree: !view.isTree })],
  ['R', (view) => ({ isReal: !view.isReal })],
  ['z', (view) => ({ isNonzero: !view.isNonzero })],
  ['Z', (view) => ({ isNonzero: !view.isNonzero })],
  ['H', (view) => ({ showsChanges: !view.showsChanges })],
  ['F', (view) => ({ showsFuture: !view.showsFuture })],
  ['B', (view) => ({ atCost: !view.atCost, atValue: false })],
  ['V', (view) => ({ atValue: !view.atValue, atCost: false })],
  ['U', (view) => withStatus(view, 'unmarked')],
  ['P', (view) => withStatus(view, 'pending')],
  ['C', (view) => withStatus(view, 'cleared')],
  ['T', (_, { today }) => ({ period: periodAround(today, 'day') })],
  ['SHIFT_DOWN', ({ period }, { today }) => ({ period: shrunk(period, today) })],
  ['SHIFT_UP', ({ period }) => ({ period: grown(period) })],
  ['SHIFT_LEFT', ({ period }, { span }) => ({ period: moved(period, -1, span) })],
  ['SHIFT_RIGHT', ({ period }, { span }) => ({ period: moved(period, 1, span) })],
  ['BACKSPACE', unfiltered],
  ['DELETE', unfiltered],
]);

/** Only the accounts screen takes these. */
export function depthAfter(key: string, view: View, { depthMax }: Surroundings): Partial<View> | undefined {
  const present = Math.min(view.depth ?? Infinity, depthMax);
  const step = '+='.includes(key) ? 1 : '-_'.includes(key) ? -1 : undefined;
  const depth = /^\d$/.test(key) ? Number(key) : step && Math.max(0, present + step);
  return depth === undefined ? undefined : { depth: depth < depthMax ? depth : undefined };
}
