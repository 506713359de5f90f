/** Sound inputs that between them use most of each syntax. */
import { examples } from '../../libs/api/contract/src/inbox/examples';

const common = `P 2026-01-01 EUR $1.10
P 2026-02-01 ACME $55

2026-01-05=2026-01-07 * (101) Grocer | weekly  ; trip: north
    Expenses:Food    $12.50  ; date:2026-01-06, paid: cash
    ! Assets:Bank

2026-02-01 Broker
    Assets:Shares    10 ACME @ $50.00
    Assets:Cash      20 EUR @@ $22
    (Memo:Trades)    1 "odd lot"
    [Funds:A]        $5
    [Funds:B]
    Assets:Bank      $-522.00 = $-534.50

~ monthly from 2026-01
    Expenses:Food    $100
    Assets:Bank
`;

export const ledgerJournal = `${common}
2026/03/01 Broker  ; :sold:taxed:
    ; Fee:: $1 * 2
    Assets:Shares    -5 ACME {$50.00} [2026/02/01] (first) @ $60
    Income:Gains     $-50
    Assets:Bank      ($100 * 3)  ; [2026/03/02=2026/03/03]
`;

export const ledgerJournals = [
  `${ledgerJournal}
2026/03/04 Swap
    Assets:Shares    -1 ACME {$50.00} @ 2 BETA {$30}
    Assets:Shares    2 BETA {$30}
    Income:Gains
`,
  `account Expenses:Food
    alias food
    payee ^Grocer
    check commodity == "$"
    note Meals
commodity $
    format $1,000.00
    nomarket
payee Grocer
    alias ^GROC
tag Trip
    assert value =~ /^n/
define rate = 0.2
define twice(x) = x * 2
D $1,000.00
C 1.00 Kb = 1024 b
Y 2026
bucket Assets:Bank
= /Food/ and expr amount > 0
    (Tax:$account)  (rate)
    assert amount < $1000
apply account Home
apply tag Trip: north
01/02 GROC
    Expenses:Food  (twice($3))
    Assets:Bank  = $-6
end apply tag
end apply account
apply fixed EUR $1.1
01/03 Cafe
    food  $2
end apply fixed
comment
nothing
end comment
assert 1 + 1 == 2
include other.journal
i 2026/01/04 09:00:00 Work:Client  Visit
o 2026/01/04 10:30:00
`,
];

export const hledgerJournal = common;

export const hledgerJournals = [
  common,
  `decimal-mark ,
account assets:bank  ; type: C
commodity 1.000,00 EUR
commodity INR
    format INR 1.00.000,00
payee Grocer
alias /^old:(.+)/ = new:\\1
alias bank = assets:bank
Y2026
D 1,00 EUR
= expenses amt:>1
    (budget)  *-1
~ every 2nd day of month from 2026 to 2027  Rent
    expenses:rent  500
    bank
apply account home
1/2 Grocer
    expenses  1E2 EUR
    old:cash  ==* -100 EUR
end apply account
1/3
    bank  3 EUR @ 2 INR
    old:cash  -6 INR == -6 INR
1/4
    bank  2 INR @@ 1 EUR ((x))
    equity:conversion  -2 INR
    equity:conversion  1 EUR
    old:cash
= expr:'bank or not (a and b)'
    (%account:x)  2
include **er.journal
`,
];

export const otherJournal = '2026-01-01 Other\n    A  1 X\n    B\n';

/** The rules, then a line of two percent signs, then the rows. */
export const csvWithRules = [
  `skip 1
fields date, description, amount-in, amount-out, balance, ref
date-format %d/%m/%Y
currency $
account1 assets:bank
comment ref: %ref %2
if grocer
& %ref ^a
  account2 expenses:food
if %ref (.)(\\d) && ! %2 x
  comment2 date:2026-01-0\\2
if %description stop
  end
if,account2,status
cafe,expenses:meals,*
%4 [0-9]+,expenses:other,

%%
Date,Text,In,Out,Balance,Ref
02/01/2026,"Grocer, ""North""",,12.50,-12.50,a1
03/01/2026,Cafe,(3.00),,-15.50,b2
`,
  `separator ;
decimal-mark ,
newest-first
balance-type ==*
date %1
date2 %1
date-format %b %-d %y %H:%M
timezone EST
code %3
amount1 -%2 EUR @ 2 USD
account1 a
account2 b
if skipped
  skip 1
%%
Jan 5 26 10:00;1.000,50;7
Jan 4 26 09:30;-2;skipped
`,
];

export const timeclock = [
  'i 2026-01-04 23:00:00 work:client  visit\no 2026-01-05 01:30:00\n; rest\ni 2026/01/06 09:00 work\n  ; a:b\ni 2026/01/06 09:30 call\no 2026/01/06 10:00 work\n',
];
export const timedot = [
  '* 2026-01-04 plan\nwork:client  .... ..\nhome  1.5h\n# rest\n\n2026/1/5\nread  30m\nnap  2\nadmin  cc e ; date:1/6\n',
];

export const amounts = [
  '$1,000.50',
  '-1.000,5 EUR',
  '"odd lot" -3',
  '+ €.5',
  '1 000,25 kr',
  '1E3 X',
  '-$ 1.',
];

export const periods = [
  ...[
    '2026-03-01',
    '2026/3',
    '3/1',
    'last month',
    'this quarter',
    'q2',
    'monthly in 2026',
    'since jan until dec',
  ],
  ...[
    'every 2 weeks from 2026-01-01 to 2026-06',
    'every 2nd thursday of month',
    'every nov 29th',
    '3 days ago',
    'last 3 months',
    'next friday - 15 march 2027',
  ],
  ...['every mon,wed', '2026..2027', '20260301', 'biweekly from next year', 'every 15th day of month'],
];

/** A format, a line break, and a date to read by it. */
export const dateFormats = [
  '%d/%m/%Y %H:%M:%S\n01/03/2026 10:00:00',
  '%a %-d %B %y %l%p\nSun 1 March 26 9AM',
  '%F %T %Z\n2026-03-01 10:00:00 UTC',
  '%s %j %V\n1',
];

export const expressions = [
  'amount > $10 and account =~ /^Exp/ ? abs(amount * 2) / 3 : -total',
  'f(x, y) = x + y; g = (z -> z * 2); f(1, g(2))',
  'market(amount, [2026/02/15], "$") + roundto(cost, 1)',
  'format_date(date + 30, "%b %d") + " " + truncated(payee, 5) + str(quantity(amount))',
  'has_tag(/trip/) | tag("Fee") | !cleared & any(account =~ /Bank/)',
  'justify(scrub(display_total), 12, 20, true, false) + ansify_if(trim(note), "red")',
  'to_int(floor(1.5)) + ceiling(2.5) + get_at((1, 2, 3), 1) + min(1, 2) + max(3, 4)',
  'percent($1, $4) if lot_price(amount) else commodity(strip(amount))',
  'join(quoted(xact.payee)) + to_string(post.account.depth) + to_string(to_date("2026/01/01"))',
];

export const formats = [
  '%-20(account) %12.12(display_amount)\\n%/%10(total) %$1\\t%%\\n',
  '%(format_date(date, "%Y")) %{amount} %.5(payee)%/%(note)\\n',
];

export const ledgerQueries = [
  'Food or (Bank and not @Broker)',
  "payee Grocer code 101 note north %trip=north =north expr 'amount > 0'",
  '/^Assets:(Bank|Cash)$/ !Shares #101 show Bank for 2026 bold Food',
];

export const hledgerQueries = [
  "food not:desc:broker amt:>=-5 cur:\\$ 'payee:gro cer'",
  'date:2026-01..2026-03 date2:2026 status:* real:1 depth:2 tag:trip=n.* code:1 note:w type:AX acct:[a-z]+',
  `expr:"food or not (desc:'a b' and amt:>1)" any:'bank cur:EUR' all:assets depth:assets=1`,
];

/** One argument on each line. */
export const ledgerArguments = [
  'balance --depth 2 --flat -X $ --sort -amount --percent',
  'register --monthly -b 2026-01 -e 2026-06 --average --empty --columns 100 --head 5',
  'register --budget --forecast d<[2026/06] --wide --related --date-format %d.%m --group-by payee',
  'print --lots --limit amount>0 --display cleared',
  'budget --period quarterly --gain',
  'xact 2026/04/01 Grocer Food 5',
  'select date,amount from posts where amount>0',
  'prices --now 2026-03-01',
  'csv --pivot trip --subtotal',
].map((line) => line.replaceAll(' ', '\n'));

export const hledgerArguments = [
  'balance -M -H --tree --depth 2 -b 2026 -e 2026-06 --value=end,$ -O csv --layout=bare',
  'balance --budget -Q -A -T --drop 1 --flat',
  'balance --format %20(total)%-10.20(account)',
  'register -w 100,30 --forecast=2026-03..2026-06 --related -B',
  'incomestatement -Y --pivot trip -O html',
  'aregister Bank -O json',
  'roi --inv Food --pnl Gains -Q',
  'close -e 2026-03 Assets',
  'print -x --alias /Food/=Meals',
].map((line) => line.replaceAll(' ', '\n'));

const usd = (quantity) => ({ quantity, commodity: 'USD' });
const entry = {
  ...{ date: '2026-03-01', description: 'Shares', status: 'cleared', tags: { site: 'north' } },
  postings: [
    { account: 'Assets:Shares', amount: { quantity: '2', commodity: 'ACME' }, price: usd('5.00') },
    { account: 'Assets:Bank', amount: usd('-10.00'), date: '2026-03-02' },
  ],
};
const envelope = { specversion: '1.0', source: 'erp', id: '1', type: 'counterfoil.entry' };
const price = JSON.stringify({ date: '2026-03-01', commodity: 'EUR', price: usd('1.08') });

/** Headers, a blank line, and the body. */
export const cloudEvents = [
  ...Object.entries(examples).map(
    ([name, data]) =>
      `x:y\n\n${JSON.stringify({ ...envelope, type: `counterfoil.${name.replace('creditNote', 'credit-note')}`, data }, null, 1)}`,
  ),
  `content-type:application/cloudevents+json\n\n${JSON.stringify({ ...envelope, data: entry }, null, 1)}`,
  `x:y\n\n${JSON.stringify({ ...envelope, type: 'counterfoil.price', data_base64: btoa(price) })}`,
  `content-type:application/json\nce-specversion:1.0\nce-source:e%20rp\nce-id:2\nce-type:counterfoil.price\n\n${price}`,
];

/** An LZ4 frame, and snappy as the Java client frames it. */
export const kafkaFrames = [
  Buffer.from('BCJNGHxA8AAAAAAAAAAcFgAAAM8xMjAwLjAwIFVTRCAMAMxQIFVTRCDv87y8AAAAAH+yukY=', 'base64'),
  Buffer.from('\x82SNAPPY\0\0\0\0\x01\0\0\0\x01\0\0\0\x07\x05\x10short', 'latin1'),
];

export const unsealedEvents = [
  { type: 'BookOpened', data: { currency: 'USD' } },
  {
    type: 'EntryPosted',
    data: { ...entry, postings: [{ ...entry.postings[0], cost: usd('10.00') }, entry.postings[1]] },
  },
].map((event, index) => ({
  ...{
    book: 'b',
    position: index + 1,
    id: 'i',
    version: 1,
    recordedAt: '2026-03-01T10:00:00.000Z',
    actor: 'a',
  },
  ...event,
}));
