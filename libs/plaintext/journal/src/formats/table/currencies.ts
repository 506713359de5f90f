const dollars = 'USD CAD AUD NZD SGD HKD MXN ARS CLP COP TWD';

/** The currencies that a sign may stand for, the usual one first. */
const codesBySign = new Map(
  Object.entries({
    ...{ $: dollars, US$: 'USD', C$: 'CAD', CA$: 'CAD', A$: 'AUD', AU$: 'AUD', NZ$: 'NZD', S$: 'SGD' },
    ...{ HK$: 'HKD', R$: 'BRL', '€': 'EUR', EURO: 'EUR', '£': 'GBP', '¥': 'JPY CNY', 円: 'JPY', '₹': 'INR' },
    ...{ RS: 'INR', '₩': 'KRW', '₽': 'RUB', '₺': 'TRY', '₪': 'ILS', '₴': 'UAH', '₦': 'NGN', '₱': 'PHP' },
    ...{
      '฿': 'THB',
      KR: 'SEK NOK DKK ISK',
      ZŁ: 'PLN',
      KČ: 'CZK',
      FT: 'HUF',
      FR: 'CHF',
      LEI: 'RON',
      R: 'ZAR',
    },
    ...{
      RMB: 'CNY',
      元: 'CNY TWD',
      人民币: 'CNY',
      人民币元: 'CNY',
      美元: 'USD',
      港币: 'HKD',
      欧元: 'EUR',
      日元: 'JPY',
    },
    ...{
      원: 'KRW',
      '₫': 'VND',
      RP: 'IDR',
      RM: 'MYR',
      TL: 'TRY',
      RUR: 'RUB',
      РУБ: 'RUB',
      ГРН: 'UAH',
      ЛВ: 'BGN',
    },
  }).map(([sign, codes]) => [sign, codes.split(' ')]),
);

let isoCodes: Set<string> | undefined;

/** The ISO codes that a sign or code may mean. Empty if it is no currency. */
export function currenciesMeantBy(written: string): string[] {
  const name = written.trim().replace(/\.$/, '').toUpperCase();
  isoCodes ??= new Set(Intl.supportedValuesOf('currency'));
  return isoCodes.has(name) ? [name] : (codesBySign.get(name) ?? []);
}

export function mayBeSameCurrency(left: string, right: string): boolean {
  return left === right || currenciesMeantBy(left).some((code) => currenciesMeantBy(right).includes(code));
}

/** A currency's code, and then the signs that may stand for it. */
export function spellingsOfCurrency(code: string): string[] {
  const signs = [...codesBySign].flatMap(([sign, codes]) =>
    codes.includes(code) ? [sign, sign.toLowerCase()] : [],
  );
  return [...new Set([code, ...signs])];
}
