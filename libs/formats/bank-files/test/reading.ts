import { readBankFile } from '../src';

export const read = (input, options = {}) => readBankFile(input, { name: 'file', ...options });
export const linesOf = (input, options = {}) =>
  read(input, options).statements.flatMap(({ lines }) =>
    lines.map(({ date, amount, description }) => `${date} ${amount} ${description}`.trim()),
  );
export const withRules = (rules) => ({ rules: new Map([['rules', rules]]) });

export const amountsOf = (input, options = {}) =>
  read(input, options).statements.flatMap(({ lines }) => lines.map(({ amount }) => amount));

/** A text as Windows programs and old Macs save it. */
export const savedAgain = (text) => [
  Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`, 'latin1'),
  Buffer.from(`\ufeff${text}`),
  Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le'),
  Buffer.from(`\r${text.trimEnd().replaceAll('\n', ' \r')}`),
];
