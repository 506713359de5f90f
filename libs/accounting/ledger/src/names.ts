/** A name must survive being written into a journal and read back, or an export would change the books. */

export const accountLengthMax = 500;
export const accountDepthMax = 50;
export const commodityLengthMax = 100;

const controlCharacter = /[\p{Cc}\u2028\u2029]/u;

/** Why the text cannot stand on one line, if it cannot. */
export function findLineFault(text: string): string | undefined {
  return controlCharacter.test(text) ? 'must not contain line breaks, tabs or control characters' : undefined;
}

export function findAccountFault(account: string): string | undefined {
  if (account.length > accountLengthMax) return `must have at most ${accountLengthMax} characters`;
  const parts = account.split(':');
  if (parts.length > accountDepthMax) return `must have at most ${accountDepthMax} levels`;
  if (parts.includes('')) return 'must be names joined by single colons, none of them empty';
  if (/^\s|\s$|\s\s/.test(account)) return 'must not start or end with a space, or hold two in a row';
  if (/^[;*!]|^(assert|check|expr) |^\(.*\)$|^\[.*\]$|^<.*>$/.test(account)) {
    return 'must not be wrapped in brackets or start with ";", "*", "!", "assert ", "check " or "expr "';
  }
  return findLineFault(account);
}

export function findCommodityFault(commodity: string): string | undefined {
  if (commodity.length > commodityLengthMax) return `must have at most ${commodityLengthMax} characters`;
  if (/[";\\]/.test(commodity)) return 'must not contain a double quote, a semicolon or a backslash';
  if (commodity !== commodity.trim()) return 'must not start or end with a space';
  return findLineFault(commodity);
}

export function findTagNameFault(name: string): string | undefined {
  return /^[^\s:,]{1,100}$/.test(name) ? findLineFault(name) : 'must be one word without a colon or comma';
}
