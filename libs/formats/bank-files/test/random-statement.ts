/** Writes a random statement in a random layout, and answers questions about it as its owner would. */
import { randomFrom } from '../../../../test/support/random';

const wordsOf = (text) => {
  const keys =
    'date text amount in out flag inMark outMark balance fee opening closing total status booked pending foreign'.split(
      ' ',
    );
  return Object.fromEntries(text.split('|').map((word, at) => [keys[at], word]));
};

/** The last two are in none of the reader's lists. */
const languages = [
  'Date|Description|Amount|Paid in|Paid out|Debit/Credit|CR|DR|Balance|Fee|Opening balance|Closing balance|Total|Status|Posted|Pending|Original amount',
  'Buchungstag|Verwendungszweck|Betrag (EUR)|Haben|Soll|S/H|H|S|Saldo|Gebühr|Anfangssaldo|Endsaldo|Summe|Status|Gebucht|Vorgemerkt|Betrag in Fremdwährung',
  'Date opération|Libellé|Montant|Crédit|Débit|Sens|C|D|Solde|Frais|Ancien solde|Nouveau solde|Total|Statut|Exécuté|En attente|Montant d’origine',
  'Fecha|Concepto|Importe|Abonos|Cargos|D/H|H|D|Saldo|Comisión|Saldo anterior|Saldo final|Total|Estado|Realizado|Pendiente|Importe original',
  'Data operacji|Tytuł|Kwota|Uznania|Obciążenia|Typ|Uznanie|Obciążenie|Saldo po operacji|Prowizja|Saldo początkowe|Saldo końcowe|Razem',
  'Data|Paaiškinimai|Suma|Kreditas|Debetas|D/K|K|D|Likutis|Mokestis|Likutis pradžiai|Likutis pabaigai|Iš viso',
  'Дата операции|Описание|Сумма|Приход|Расход|Тип|Зачисление|Списание|Остаток|Комиссия|Входящий остаток|Исходящий остаток|Итого|Статус|Исполнено|В обработке|Сумма в валюте операции',
  'İşlem Tarihi|Açıklama|Tutar|Alacak|Borç|B/A|A|B|Bakiye|Masraf|Devreden Bakiye|Kapanış Bakiyesi|Toplam',
  '交易日期|摘要|交易金额|收入金额|支出金额|收/支|收入|支出|账户余额|手续费|期初余额|期末余额|合计|交易状态|交易成功|交易关闭|原币金额',
  '取引日|内容|金額|お預り金額|お支払金額|入出金区分|入金|出金|差引残高|手数料|前月繰越|次月繰越|合計',
  '거래일시|적요|거래금액|입금액|출금액|구분|입금|출금|거래후잔액|수수료|이월잔액|기말잔액|합계',
  'Dyddiad|Disgrifiad|Swm|Mewn|Allan|Cyfeiriad|M|A|Gweddill|Tâl|||Cyfanswm',
  'Tarehe|Maelezo|Kiasi|Zilizoingia|Zilizotoka|Aina|Weka|Toa|Salio|Ada|||Jumla',
].map(wordsOf);

const payees = [
  'Corner Cafe',
  'Harbour, Ltd',
  'Mill "North"',
  'Paper Shop 24',
  'Bäckerei; Süd',
  'Tram pass',
  'Florist',
  'Северный рынок',
];
const styles = [
  'signed',
  'two columns',
  'negative debits',
  'flag',
  'flag and sign',
  'card flag',
  'credits marked',
  'card',
];

export function randomStatement(seed) {
  const random = randomFrom(seed);
  const { pick, chance, below } = random;
  const style = pick(styles);
  const words = style === 'card' || style === 'credits marked' ? languages[0] : pick(languages);
  const layout = {
    ...{
      style,
      words,
      hasHeader: chance(0.8),
      hasBalance: chance(0.5),
      isNewestFirst: chance(0.3),
      hasZeros: chance(0.3),
    },
    ...{ fees: style.startsWith('card') ? undefined : pick([undefined, undefined, 'on top', 'included']) },
    ...{
      mark: pick(['.', ',']),
      isGrouped: chance(0.5),
      separator: pick([',', ';', '\t']),
      dateOrder: pick(['iso', 'points', 'dmy', 'mdy']),
    },
  };
  const opening = below(900_000) - 100_000;
  const movements = randomMovements(random, layout, opening);
  const columns = columnsOf(random, layout);
  const text = written(random, layout, columns, movements, opening);
  const money = (cents) =>
    `${cents < 0 ? '-' : ''}${Math.floor(Math.abs(cents) / 100)}.${String(Math.abs(cents) % 100).padStart(2, '0')}`;
  const lines = movements.map(({ date, cents, payee }) => `${date} ${money(cents)} ${payee}`);
  return {
    text,
    lines,
    layout,
    answer: (doubt, options) => answered(doubt, options, layout, columns, movements),
  };
}

function randomMovements({ pick, chance, below }, { style, fees, hasBalance }, opening) {
  const isCard = style.startsWith('card') || style === 'credits marked';
  const count = (isCard ? 3 : 1) + below(8);
  const repaymentAt = isCard ? below(count) : -1;
  let [day, balance] = [1 + below(10), opening];
  return Array.from({ length: count }, (_, at) => {
    const gross = (isCard ? at === repaymentAt : chance(0.35)) ? 500 + below(300_000) : -500 - below(300_000);
    // A fee that is included, and is in the first row alone, looks just like one that comes on top.
    const fee = fees && chance(0.5) && !(fees === 'included' && hasBalance && at === 0) ? 1 + below(300) : 0;
    const shown = gross + (fees === 'included' ? -fee : 0);
    const cents = gross - fee;
    const date = `2026-03-${String((day += below(3))).padStart(2, '0')}`;
    return {
      date,
      cents,
      shown,
      fee,
      balance: (balance += cents),
      payee: at === repaymentAt && style !== 'card flag' ? 'PAYMENT - THANK YOU' : pick(payees),
    };
  });
}

function columnsOf({ chance, below }, { style, words, hasHeader, hasBalance, fees }) {
  const isPair = style === 'two columns' || style === 'negative debits';
  const columns = [
    ...['date', 'text'],
    ...(isPair ? (chance(0.7) ? ['out', 'in'] : ['in', 'out']) : ['amount']),
    ...(/flag|marked/.test(style) ? ['flag'] : []),
    ...(fees ? ['fee'] : []),
    ...(hasBalance ? ['balance'] : []),
    ...(words.status && chance(0.3) ? ['status'] : []),
    ...(words.foreign && hasHeader && chance(0.2) ? ['foreign'] : []),
  ];
  if (chance(0.4)) columns.splice(below(columns.length), 0, ...columns.splice(below(columns.length), 1));
  return columns;
}

function written({ chance, below, pick }, layout, columns, movements, opening) {
  const { style, words, hasHeader, mark, separator } = layout;
  const number = (cents) => {
    const whole = String(Math.floor(Math.abs(cents) / 100));
    const grouped = layout.isGrouped ? whole.replace(/\B(?=(\d{3})+$)/g, mark === '.' ? ',' : '.') : whole;
    return `${cents < 0 ? '-' : ''}${grouped}${mark}${String(Math.abs(cents) % 100).padStart(2, '0')}`;
  };
  const day = (date) =>
    date.replace(
      /(.*)-(.*)-(.*)/,
      { iso: '$&', points: '$3.$2.$1', dmy: '$3/$2/$1', mdy: '$2/$3/$1' }[layout.dateOrder],
    );
  const nothing = layout.hasZeros ? number(0) : '';
  const turn = style.startsWith('card') ? -1 : 1;
  const amountCells = (cents) => ({
    amount: number(style === 'flag' || style === 'credits marked' ? Math.abs(cents) : cents * turn),
    in: cents > 0 ? number(cents) : nothing,
    out: cents < 0 ? number(style === 'negative debits' ? cents : -cents) : nothing,
    flag: cents > 0 ? words.inMark : style === 'credits marked' ? '' : words.outMark,
  });
  const owed = style === 'card' && chance(0.5) ? -1 : 1;
  const rowOf = ({ date, shown, fee, balance, payee }) => ({
    ...{
      date: day(date),
      text: payee,
      ...amountCells(shown),
      fee: fee ? number(fee) : nothing,
      status: words.booked,
    },
    ...{
      balance: number(balance * owed),
      foreign: chance(0.5) ? number(Math.round(shown * 1.17) * turn) : '',
    },
  });
  const balanceRow = (label, date, cents) => ({
    date: day(date),
    text: label,
    ...(layout.hasBalance ? { balance: number(cents * owed) } : amountCells(cents)),
  });
  const [first, last] = [movements[0], movements.at(-1)];
  const stated = words.opening && pick([undefined, 'rows', 'titles']);
  const rows = movements.map(rowOf);
  if (stated === 'rows') {
    rows.unshift(balanceRow(words.opening, first.date, opening));
    rows.push(balanceRow(words.closing, last.date, last.balance));
  }
  if (columns.includes('status') && chance(0.5))
    rows.push({ date: day(last.date), text: 'Hotel', ...amountCells(-4_321), status: words.pending });
  if (layout.isNewestFirst) rows.reverse();
  const sum = (test) => movements.reduce((total, { shown }) => total + (test(shown) ? shown : 0), 0);
  if (chance(0.3))
    rows.push({
      [pick(['date', 'text'])]: words.total,
      amount: number(sum(Boolean) * turn),
      in: number(sum((cents) => cents > 0)),
      out: number(-sum((cents) => cents < 0)),
    });

  const header = (own) => (hasHeader ? [own.map((key) => words[key])] : []);
  const titles = [
    ...(chance(0.4) ? [['Statement 3 of 2026'], ['Account', '12345678'], []] : []),
    ...(stated === 'titles'
      ? [
          [words.opening, number(opening * owed)],
          [words.closing, number(last.balance * owed)],
        ]
      : []),
  ];
  // A second section repeats the header, or has the columns in another order and one more.
  const cut = hasHeader && movements.length > 5 && chance(0.5) ? 2 + below(rows.length - 4) : rows.length;
  const second = chance(0.5) || !words.opening ? columns : ['number', ...columns.toReversed()];
  const cells = (own) => (row, at) =>
    own.map((key) => (key === 'number' && row.date !== words.total ? `R${at}x` : (row[key] ?? '')));
  const all = [
    ...[...titles, ...header(columns), ...rows.slice(0, cut).map(cells(columns))],
    ...(cut < rows.length
      ? [second.map((key) => words[key] ?? 'Ref'), ...rows.slice(cut).map(cells(second))]
      : []),
  ];
  const quote = (cell) =>
    cell.includes(separator) || cell.includes('"') ? `"${cell.replaceAll('"', '""')}"` : cell;
  return all.map((row) => row.map(quote).join(separator)).join(pick(['\n', '\r\n']));
}

/** The options with the one choice that is true of the file. It fails if no choice is. */
function answered(
  { option, choices, message },
  options,
  { style, words, hasHeader, dateOrder, mark, fees },
  columns,
  movements,
) {
  const nameOf = (key) => (hasHeader ? words[key] : String(columns.indexOf(key) + 1));
  const isPair = columns.includes('out');
  const isFlagUsed = style === 'flag and sign' || options.columns?.direction?.includes(':');
  const isOutPositive = style.startsWith('card')
    ? !isFlagUsed
    : style !== 'signed' &&
      style !== 'flag and sign' &&
      style !== 'negative debits' &&
      movements.every(({ cents }) => cents < 0);
  const truths = {
    dateOrder: [dateOrder],
    decimalMark: [mark],
    negate: [String(isOutPositive)],
    columns: [
      ...(isPair
        ? [`out=${nameOf('out')}`, `amount=${nameOf('out')}`, `amount=${nameOf('in')}`]
        : [`amount=${nameOf('amount')}`]),
      fees === 'on top' && movements.some(({ fee }) => fee > 0) ? `fee=${nameOf('fee')}` : 'fee=none',
      ...(isOutPositive && !style.startsWith('card') ? [`out=${nameOf(isPair ? 'out' : 'amount')}`] : []),
      ...(columns.includes('flag')
        ? [`direction=${nameOf('flag')}:${words.outMark}`, `direction=${nameOf('flag')}`]
        : []),
      ...(!columns.includes('flag') || style === 'flag and sign' || movements.every(({ cents }) => cents > 0)
        ? ['direction=none']
        : []),
    ],
  };
  const choice = truths[option]?.find((each) => choices.includes(each));
  if (choice === undefined) throw new Error(`No choice is true: ${message} (${choices.join(', ')})`);
  if (option !== 'columns') return { ...options, [option]: option === 'negate' ? choice === 'true' : choice };
  const [, role, column] = /^(\w+)=(.*)/.exec(choice);
  return { ...options, columns: { ...options.columns, [role]: column } };
}
