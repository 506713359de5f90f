/** Field 86 tells what a movement was for: as free text, in numbered subfields, or between code words. */
import { described, plainText, type BankLine } from '../statement';

type Details = Pick<BankLine, 'name' | 'description'>;

/** A longer text is cut at this width, in the middle of a word if need be. */
const lineWidth = 65;
const codeWord =
  /\/(TRTP|IBAN|BIC|NAME|REMI|EREF|MARF|CSID|ORDP|BENM|CNTP|ADDR|ID|PREF|IREF|RTRN|PURP|ULTC|ULTD|ULTB|ISDT|SVCL|OCMT|EXCH|CHGS|TRCD)\//;
const sepaWord = /(EREF|KREF|MREF|CRED|DEBT|COAM|OAMT|SVWZ|ABWA|ABWE|IBAN|BIC)\+/;

export function detailsOf(texts: string[]): Details {
  const whole = texts.join('');
  const separator = /^\s*\d{0,4}([?~<>^])\d\d/.exec(whole)?.[1];
  const details =
    separator !== undefined
      ? fromSubfields(whole, separator)
      : whole.trimStart().search(codeWord) === 0
        ? fromCodeWords(whole)
        : undefined;
  if (details?.description) return details;
  return {
    description: plainText(texts.map((text) => (text.length === lineWidth ? text : `${text} `)).join('')),
  };
}

function fromSubfields(text: string, separator: string): Details {
  const subfields = text.split(separator).slice(1);
  // German banks cut a text wherever a subfield is full.
  const numbered = (numbers: RegExp): string =>
    subfields
      .filter((each) => numbers.test(each))
      .map((each) => (each.length >= 29 ? each.slice(2) : `${each.slice(2)} `))
      .join('');
  const [name, purpose] = [plainText(numbered(/^3[23]/)), numbered(/^(2\d|6[0-3])/)];
  const remittance = valuesBy(purpose, sepaWord).get('SVWZ') ?? purpose;
  return { name: name || undefined, description: described([name, remittance.trim() || numbered(/^00/)]) };
}

function fromCodeWords(text: string): Details {
  const values = valuesBy(text, codeWord);
  const bare = (value = ''): string => plainText(value).replace(/^\/+|\/+$/g, '');
  // The counterparty is written as account/bank/name/town.
  const name = bare(values.get('NAME') ?? values.get('CNTP')?.split('/')[2]);
  const remittance = bare(values.get('REMI')?.replace(/^\/?(USTD\/|STRD\/\w+)\//, ''));
  return { name: name || undefined, description: described([name, remittance]) };
}

/** The text after the first use of each word. */
function valuesBy(text: string, word: RegExp): Map<string, string> {
  const parts = text.split(word);
  const values = new Map<string, string>();
  for (let at = parts.length - 2; at > 0; at -= 2) values.set(parts[at] ?? '', parts[at + 1] ?? '');
  return values;
}

/** The lines of the non-SWIFT field each start with a number: 01 to 14 are the purpose, 15 and 16 the other side. */
export function nonSwiftDetails(texts: string[]): Details {
  const numbered = (numbers: RegExp): string[] =>
    texts.filter((text) => numbers.test(text)).map((text) => text.slice(2));
  const name = plainText(numbered(/^1[56]/).join(''));
  return { name: name || undefined, description: described([name, ...numbered(/^(0\d|1[0-4])/)]) };
}
