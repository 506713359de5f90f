import { isIsoDate, type IsoDate } from '@counterfoil/calendar';
import { isQuantity, tidy, withPlaces, type Quantity } from '@counterfoil/money';
import type { XmlElement } from './xml';

/** An XML Schema decimal, which may be written `+5`, `.5` or `5.`. */
export function decimalOf(element: XmlElement): Quantity {
  return element.as('a number such as 1234.50', (text) => {
    const [, sign, whole = '', fraction = ''] = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
    const quantity = `${sign === '-' ? '-' : ''}${whole || '0'}${fraction && '.'}${fraction}`;
    return whole + fraction !== '' && isQuantity(quantity) ? tidy(quantity) : undefined;
  });
}

export const moneyOf = (element: XmlElement): Quantity => withPlaces(decimalOf(element), 2);

/** The calendar date as written; a time or zone after it never moves it. */
export function dateOf(element: XmlElement): IsoDate {
  return element.as('a date such as 2026-01-31', (text) => {
    const date = /^(\d{4})-?(\d\d)-?(\d\d)(?:$|[TZ +-]|\d{4})/.exec(text)?.slice(1).join('-');
    return date !== undefined && isIsoDate(date) ? date : undefined;
  });
}

export function currencyOf(element: XmlElement): string {
  return element.as('a currency code', (text) => (/^[a-z]{3}$/i.test(text) ? text.toUpperCase() : undefined));
}

export function flagOf(element: XmlElement): boolean {
  return element.as('true or false', (text) =>
    /^(true|false|1|0)$/i.test(text) ? /^[t1]/i.test(text) : undefined,
  );
}

export function optional<Value>(
  element: XmlElement | undefined,
  read: (element: XmlElement) => Value,
): Value | undefined {
  return element === undefined ? undefined : read(element);
}
