/** What banks call their columns, in the languages that are recognised. Earlier patterns are better. */

const headerLengthMax = 200;

const anyOf = (words: string): RegExp => new RegExp(`^(${words.replace(/,\s+/g, '|')})$`);

export const headerPatterns = {
  date: [
    anyOf(`(booking|booked|book|posting|posted|post|completed|clearing|cleared|entry) (date|on|at), date (posted|booked|completed.*),
      buchung(stag|sdatum)?, boek(ings)?datum, date (de )?comptab.*, fecha contable, data contabile, bokf.*, bogf.*, data ksiegowania`),
    anyOf(
      'date, datum, fecha, data, dato, tarih, дата, (transaction|trans|txn|tran) date, date (d |de l )?operation, fecha (de )?operacion',
    ),
    /^(?!.*(val|wert|rente|due|availab|initial|final|start|end)).*(dat[aeou]|fecha|\bday\b|tag\b|time|created|paiva|日|дата)/,
    /dat[aeou]|fecha|valuta|wertstellung/,
  ],
  amount: [
    anyOf('net, net amount, netto, billing amount, billed amount'),
    anyOf(`amount, amt, (transaction|trans|txn) amount, betrag, umsatz, buchungsbetrag, montant, importe, monto, importo, bedrag,
      transactiebedrag, valor, montante, belopp, belop, belob, kwota, castka, maara, summa, сумма, tutar, 金額, 金额`),
    /^(?!.*(orig|ursprung|foreign|fremd|local|conver|fee|tax|vat|debit|credit|balance|saldo|auslage|date|currency)).*(amount|betrag|montant|importe|importo|bedrag|kwota)/,
    anyOf('value, sum, total, gross'),
  ],
  out: [
    anyOf(`(amount )?(debits?|withdrawals?|withdrawn)( amount| amt)?, dr, (paid|money|funds|cash|amount) out, out, outflow, outgoing, spent, payments?,
      charges?, expenses?, soll, belastung(en)?, ausgang, ausgaben?, lastschrift, af, debet, debito, debe, cargos?, uscite, addebiti, dare, uttag, ut, saidas?`),
  ],
  in: [
    anyOf(`(amount )?(credits?|deposits?|deposited)( amount| amt)?, cr, (paid|money|funds|cash|amount) in, in, inflow, incoming, received, receipts?,
      income, haben, gutschrift(en)?, eingang, einnahmen?, bij, credito, haber, abonos?, entrate, accrediti, avere, insattning(ar)?, inn, entradas?`),
  ],
  balance: [
    /^(?!.*(initial|opening|final|start|\bid\b|impact)).*(\bbal\b|balance|saldo|solde|kontostand|zustatek|остаток|残高|余额)/,
  ],
  closing: [anyOf('(closing|final|ending|end) balance, endsaldo, schlusssaldo, saldo final, solde final')],
  fee: [anyOf('fees?, gebuhr(en)?, frais')],
  currency: [
    anyOf(
      'currency( code)?, ccy, curr?, wahrung, waehrung, devise, monn(aie)?, moneda, moeda, divisa, valuta, waluta, munt',
    ),
  ],
  id: [
    anyOf(
      'id, fitid, .*transaction ?id, (txn|trans|unique) id, transaction (no|number), n de transaction, transaktions ?(id|nr)',
    ),
  ],
  status: [anyOf('status, state, statut, estado, stato, info')],
  account: [anyOf('account (number|no), auftragskonto, iban auftragskonto')],
  name: [
    /^(?!.*(iban|bic|account|konto|\bid\b))(.*(payee|merchant|counter ?party|beneficiar|empfanger|auftraggeber|beguenstigter|begunstigter|tegenpartij|partner name|zahlungsbeteiligter)|(name|naam|nom|vendor|customer|payer)\b)/,
  ],
  description: [
    /descri|memo|narrati|details|particulars|purpose|text|tekst|verwendungszweck|^vwz|beschreibung|libelle|concepto|omschrijving|mededeling|causale|historico|opis|tytul|message|^(payment )?reference$|\bref ?\d|описание|摘要/,
  ],
  remark: [/remark|\bnotes?\b|comment/],
} satisfies Record<string, RegExp[]>;

export type HeaderRole = keyof typeof headerPatterns;

export const moneyOutWords = 'debit|debet|d|dr|db|dbit|af|s|soll|out|-|withdrawal|expense|belastung|debito';
export const moneyInWords = 'credit|c|cr|crdt|bij|h|haben|in|[+]|deposit|income|gutschrift|credito';

/** Rows with these statuses have moved no money. */
export const unbookedWords =
  'pending|declined|denied|reverted|failed|cancell?ed|rejected|(umsatz )?vorgemerkt|en attente';

/** A dated row with one of these texts states a balance, and is no movement. */
export const openingWords =
  '(opening|beginning|starting|previous) balance( as of.*)?|balance (brought forward|b/f)|anfangssaldo|saldo (anterior|inicial|iniziale)|solde (initial|précédent)';
export const closingWords =
  '(closing|ending) balance( as of.*)?|balance (carried forward|c/f)|endsaldo|schlusssaldo|saldo (final|finale|do dia)|solde final';

export const oneOf = (words: string): RegExp => new RegExp(`^(${words})$`, 'i');

/** Lower case, without accents, punctuation or a unit in brackets. */
export function plainHeader(header: string): string {
  return header
    .slice(0, headerLengthMax)
    .replace(/\([^)]*\)|\[[^\]]*\]/g, ' ')
    .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[øł]/g, (letter) => (letter === 'ø' ? 'o' : 'l'))
    .replace(/[^\p{L}\d]+/gu, ' ')
    .replace(/ (in )?(eur|euros?|usd|gbp|chf|cad|aud|sek|nok|dkk|pln|inr)\b/, '')
    .trim();
}
