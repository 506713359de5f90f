import { dialects, findLineFault, type Dialect } from '@counterfoil/ledger';
import { BooleanField, ChoiceField, Field, ListField, TextField } from '../declare/fields';

export const importBytesMax = 256 * 1024 * 1024;
const filesMax = 10_000;
const optionsMax = 1_000;

const checkFileName = (text: string): string | undefined =>
  text === '' ? 'must not be empty' : findLineFault(text);

const checkOptions = (value: unknown): string | undefined =>
  Array.isArray(value) &&
  value.length <= optionsMax &&
  value.every((text) => typeof text === 'string' && findLineFault(text) === undefined)
    ? undefined
    : `must be a list of at most ${optionsMax} lines of text`;

export class JournalFileBody {
  @TextField(checkFileName, { example: 'main.journal', description: 'Only a name: the server opens no file' })
  path!: string;
  @Field(
    { type: 'string', maxLength: importBytesMax },
    (value) => (typeof value === 'string' ? undefined : 'must be a string'),
    {
      example: '2026-03-01 Rent\n    Expenses:Rent  1200.00 USD\n    Assets:Bank\n',
    },
  )
  text!: string;
}

export class ImportBody {
  @ListField(JournalFileBody, filesMax, { description: 'The journal, then the files that it includes' })
  files!: JournalFileBody[];
  @TextField(checkFileName, {
    optional: true,
    description: "The name that links imports of one file. By default the file's own",
  })
  source?: string;
  @ChoiceField(dialects, { optional: true, description: 'By default, the one that accepts the journal' })
  dialect?: Dialect;
  @BooleanField({ optional: true, description: "Apply hledger's auto posting rules" }) auto?: boolean;
  @Field({ type: 'array', items: { type: 'string' } }, checkOptions, {
    optional: true,
    description: 'Options for reading, such as "decimal-comma" or "alias=old=new"',
    example: [],
  })
  options?: string[];
  @BooleanField({
    optional: true,
    description: 'Reverse and repost what was edited, and reverse what was removed',
  })
  amend?: boolean;
}
