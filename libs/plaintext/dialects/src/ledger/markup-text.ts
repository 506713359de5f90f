/** Postings for other programs to read: XML, and Lisp for Emacs. */
import { formatDate, secondsOf } from '@counterfoil/calendar';
import {
  Bag,
  DateValue,
  holdingOf,
  holdingsOf,
  isNumeric,
  noteAsWritten,
  tagValue,
  withLotDetails,
  type Holding,
  type Value,
} from '@counterfoil/expressions';
import { postingStatus, type Annotations, type Status } from '@counterfoil/ledger';
import { formatCommodity } from '@counterfoil/money';
import { compareText } from '@counterfoil/text';
import { AccountTree, type AccountRow } from './listing/accounts';
import { collect, groupBy, type Line } from './listing/line';
import { linesAsPages } from './listing/listing';
import { Report } from './report';
import type { Request } from './request';

export async function* lispText(request: Request): AsyncIterable<string> {
  const report = await Report.open(request);
  const { display } = request.environment;
  const string = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;
  const dateForm = (date: string): string => {
    const [format, seconds] = [request.value('lisp-date-format'), secondsOf(date, '00:00:00')];
    if (format === undefined) return `(${Math.floor(seconds / 65_536)} ${seconds % 65_536} 0)`;
    return format === 'seconds' || format === 'epoch' ? String(seconds) : string(formatDate(date, format));
  };
  const postingForm = (line: Line): string => {
    const { entry, posting } = line;
    const state = { unmarked: 'nil', cleared: 't', pending: 'pending' }[postingStatus(entry, posting)];
    const extras = [
      posting.cost && display.text({ ...posting.cost, unrounded: true }),
      noteAsWritten(posting),
    ].flatMap((text) => (text ? string(text) : []));
    return `  (${[report.extentOf(line, true)?.line ?? -1, string(posting.account), string(display.text(holdingOf(line))), state, ...extras].join(' ')})`;
  };
  const forms = [...groupBy(await collect(report.listing.lines()), ({ entry }) => entry)].map(
    ([{ date, code, description }, lines]) => {
      const { file = '', line = -1 } = (lines[0] && report.extentOf(lines[0], false)) ?? {};
      const heading = [
        string(file),
        line,
        dateForm(date),
        code ? string(code) : 'nil',
        description ? string(description) : 'nil',
      ];
      return `(${heading.join(' ')}\n${lines.map(postingForm).join('\n')})`;
    },
  );
  if (forms.length > 0) yield `(${forms.join('\n ')})\n`;
}

type Element = [
  name: string,
  content: string | (Element | undefined | false | '')[],
  attributes?: Record<string, string | undefined | false>,
];

const escaped = (text: string): string =>
  text.replace(
    /[&<>"']/g,
    (sign) => `&${{ '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot' }[sign] ?? 'apos'};`,
  );

function written([name, content, attributes = {}]: Element, indent: string): string {
  const opening = [
    name,
    ...Object.entries(attributes).flatMap(([key, value]) => (value ? `${key}="${escaped(value)}"` : [])),
  ].join(' ');
  const inner =
    typeof content === 'string'
      ? escaped(content)
      : content.map((child) => (child ? written(child, `${indent}  `) : '')).join('');
  if (inner === '') return `${indent}<${opening}/>\n`;
  return `${indent}<${opening}>${typeof content === 'string' ? inner : `\n${inner}${indent}`}</${name}>\n`;
}

export async function* xmlText(request: Request): AsyncIterable<string> {
  const report = await Report.open(request, { adjust: (spec) => (spec.needsDetail = true) });
  const lines = await collect(report.listing.lines());
  const tree = await AccountTree.of(report.listing, linesAsPages(await collect(report.listing.selected())));
  const xml = new XmlParts(report);
  const held = groupBy(lines.map(holdingOf), ({ commodity }) => commodity);
  const commodities = [...held]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, [first]]) => first && xml.commodity(first, true));
  const sections: Element[] = [
    ['commodities', commodities],
    ['accounts', [xml.account(tree.root)]],
  ];
  yield `<?xml version="1.0" encoding="utf-8"?>\n<ledger version="197376">\n${sections.map((section) => written(section, '  ')).join('')}  <transactions>\n`;
  for (const own of groupBy(lines, ({ entry }) => entry).values())
    yield written(xml.transaction(own), '    ');
  yield '  </transactions>\n</ledger>\n\n';
}

class XmlParts {
  private readonly accountIds = new Map<string, string>();

  constructor(private readonly report: Report) {}

  commodity({ commodity, lot }: Holding, withLot = false): Element {
    const { side, spaced, groupMark, decimalMark } =
      this.report.request.environment.display.styleOf(commodity);
    const flags = [side === 'prefix' && 'P', spaced && 'S', groupMark && 'T', decimalMark === ',' && 'D']
      .filter(Boolean)
      .join('');
    const annotation = lot && [
      lot.price && this.amount('price', { ...lot.price, unrounded: true }),
      this.date('date', lot.date),
      lot.note && (['tag', lot.note] as Element),
    ];
    return [
      'commodity',
      [['symbol', formatCommodity(commodity)], withLot && annotation && ['annotation', annotation]],
      { flags },
    ];
  }

  account(row: AccountRow): Element {
    const figures = [
      row.ownCount > 0 && this.value('account-amount', row.amount()),
      row.count > 0 && this.value('account-total', row.total()),
    ];
    return [
      'account',
      [
        ['name', row.baseName],
        ['fullname', row.account],
        ...figures,
        ...row.children.map((child) => this.account(child)),
      ],
      { id: this.idOf(row.account) },
    ];
  }

  transaction(lines: Line[]): Element {
    const { entry } = lines[0] ?? {};
    if (entry === undefined) return ['transaction', ''];
    const heading = [
      this.date('date', entry.date),
      this.date('aux-date', entry.auxDate),
      entry.code && (['code', entry.code] as Element),
    ];
    const postings: Element = ['postings', lines.map((line) => this.posting(line))];
    return [
      'transaction',
      [...heading, ['payee', entry.description], ...this.annotations(entry), postings],
      { state: stateOf(entry.status) },
    ];
  }

  private posting(line: Line): Element {
    const { entry, posting, total } = line;
    const { account, cost, assertion, kind, generated } = posting;
    const content = [
      this.date('date', posting.date),
      this.date('aux-date', posting.auxDate),
      ['account', [['name', account]], { ref: this.idOf(account) }] as Element,
      this.value('post-amount', line.sum ?? holdingOf(line)),
      cost && this.amount('cost', { ...cost, unrounded: true }),
      assertion && this.amount(posting.assigned ? 'balance-assertion' : 'balance-assignment', assertion),
      ...this.annotations(posting),
      total !== undefined && this.value('total', total),
    ];
    return [
      'posting',
      content,
      {
        state: stateOf(postingStatus(entry, posting)),
        virtual: kind && 'true',
        generated: generated && 'true',
      },
    ];
  }

  private annotations(holder: Annotations): (Element | undefined)[] {
    const { environment } = this.report.request;
    const note = noteAsWritten(holder);
    const tags = Object.keys(holder.tags ?? {})
      .sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase()))
      .map((key): Element => {
        const value = tagValue(holder, key, environment);
        if (value === null) return ['tag', key];
        const [, content] = isNumeric(value)
          ? this.value('value', value)
          : [
              '',
              [[value instanceof DateValue ? 'date' : 'string', environment.display.text(value)] as Element],
            ];
        return ['value', content, { key }];
      });
    return [
      note === undefined ? undefined : ['note', note],
      tags.length === 0 ? undefined : ['metadata', tags],
    ];
  }

  private value(name: string, value: Value): Element {
    if (Array.isArray(value)) return [name, [['sequence', value.map((item) => this.value('value', item))]]];
    const plain = withLotDetails(value, {});
    const amounts = holdingsOf(plain).map((holding) => this.amount('amount', holding));
    return [name, plain instanceof Bag ? [['balance', amounts]] : amounts];
  }

  private amount(name: string, holding: Holding): Element {
    const quantity = this.report.request.environment.display.text({
      quantity: holding.quantity,
      commodity: '',
    });
    return [name, [holding.commodity !== '' && this.commodity(holding), ['quantity', quantity]]];
  }

  private date(name: string, date: string | undefined): Element | undefined {
    return date === undefined
      ? undefined
      : [name, this.report.request.environment.display.text(new DateValue(date))];
  }

  private idOf(account: string): string {
    const id = this.accountIds.get(account) ?? (this.accountIds.size + 1).toString(16).padStart(16, '0');
    this.accountIds.set(account, id);
    return id;
  }
}

function stateOf(status: Status | undefined): string | undefined {
  return status === 'unmarked' ? undefined : status;
}
