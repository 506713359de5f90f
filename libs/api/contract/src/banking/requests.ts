import { bankFileBytesMax, columnRoles, type BankOptions } from '@counterfoil/bank-files';
import type { ApplyTerms, CodedLine, ImportTerms, LineMapping, LinePart } from '@counterfoil/banking';
import { dateOrders, type DateOrder, type DecimalMark } from '@counterfoil/journal';
import { findLineFault } from '@counterfoil/ledger';
import { receiptTypes, type ReceiptType } from '@counterfoil/payments';
import { AccountField, DecimalField, NameField, RateField, UnitField } from '../common/value-fields';
import {
  BooleanField,
  checkText,
  ChoiceField,
  clearable,
  Field,
  isRecord,
  LineField,
  ListField,
  maybe,
  optional,
  SameFieldsAs,
  TextField,
  WholeField,
  type Check,
  type FieldOptions,
} from '../declare/fields';

/** What can be done to all the lines of an import job at once. */
export const jobActions = ['map', 'match', 'apply', 'import', 'undo', 'discard'] as const;
export type JobAction = (typeof jobActions)[number];

export const matchDaysMax = 366;
const [partsMax, rulesFilesMax, rulesLengthMax] = [200, 100, 4_000_000];

const DaysField = (): PropertyDecorator =>
  WholeField(0, matchDaysMax, maybe("How far a posting's date may be from the line's; by default 7", 7));
const ContentField = (options: FieldOptions): PropertyDecorator =>
  Field({ type: 'string' }, (value) => (typeof value === 'string' ? undefined : 'must be a string'), options);

const checkColumns: Check = (value) =>
  isRecord(value) && Object.keys(value).every((role) => (columnRoles as readonly string[]).includes(role))
    ? Object.values(value).map(checkText(findLineFault)).find(Boolean)
    : `must be an object with some of ${columnRoles.join(', ')}`;

export class BankRulesFileBody {
  @NameField({ example: 'bank.csv.rules' }) path!: string;
  @TextField(undefined, { lengthMax: rulesLengthMax, example: 'skip 1\nfields date, description, amount\n' })
  text!: string;
}

export class BankFileBody {
  @LineField(maybe('Only a name: the server opens no file', 'bank.csv')) name?: string;
  @ContentField(maybe('The file, if it is text', 'Date,Description,Amount\n2026-03-02,Rent,-1200.00\n'))
  text?: string;
  @ContentField(maybe(`Instead of text: the file's bytes, at most ${bankFileBytesMax}`)) base64?: string;
  @ListField(BankRulesFileBody, rulesFilesMax, maybe("A table's rules file, then those that it includes"))
  rules?: BankRulesFileBody[];
  @NameField(maybe('For bytes that are neither Unicode nor Windows-1252')) encoding?: string;
  @ChoiceField(dateOrders, maybe('How to read a date such as 03/04/26')) dateOrder?: DateOrder;
  @ChoiceField(['.', ','], maybe('How to read a number such as 1,234')) decimalMark?: DecimalMark;
  @Field(
    { type: 'object', additionalProperties: { type: 'string' } },
    checkColumns,
    maybe(
      `By header or number from 1: ${columnRoles.join(', ')}. A choice such as fee=none is {"fee": "none"}`,
    ),
  )
  columns?: BankOptions['columns'];
  @NameField(maybe("A workbook's sheet")) sheet?: string;
  @BooleanField(maybe('Money out is positive in this file. False answers a question about that'))
  negate?: boolean;
}

export class BankStatementBody extends BankFileBody {
  @NameField(maybe("A bank account's id. By default the statement's account number decides"))
  bankAccount?: string;
  @AccountField(maybe('Instead: a ledger account, which gets a bank account if it has none'))
  account?: string;
  @WholeField(1, 1_000_000, maybe("Only this one of the file's statements")) statement?: number;
}

@SameFieldsAs<LineMapping>()
export class LineMappingBody {
  @AccountField(maybe('Where the amount goes', 'Expenses:Rent')) account?: string;
  @UnitField() unit?: string;
  @NameField(maybe('With a party, the line becomes a receipt')) customer?: string;
  @NameField(optional) vendor?: string;
  @ChoiceField(receiptTypes, maybe('By default it follows from the party and the direction'))
  receiptType?: ReceiptType;
  @NameField(maybe('The amount includes its tax')) taxCode?: string;
  @LineField(optional) note?: string;
}

export const codedLinesMax = 200;

@SameFieldsAs<CodedLine>()
export class CodedLineBody extends LineMappingBody {
  @NameField({ description: "A statement line's id" }) line!: string;
}

export class CodedLinesBody {
  @ListField(CodedLineBody, codedLinesMax) lines!: CodedLineBody[];
}

export class MapLineBody extends LineMappingBody {
  @DecimalField(
    maybe(
      "If `account` holds another currency, the amount in that, without a sign. By default it follows from the book's prices",
    ),
  )
  otherAmount?: string;
}

@SameFieldsAs<LinePart>()
export class LinePartBody extends MapLineBody {
  @DecimalField({ description: 'With the sign of the line: money in is positive', example: '-100.00' })
  amount!: string;
}

export class SplitLineBody {
  @ListField(LinePartBody, partsMax, { description: 'The line is ready once they add up to it' })
  parts!: LinePartBody[];
  @BooleanField(maybe('An entry for each part')) unbundled?: boolean;
}

@SameFieldsAs<ImportTerms>()
export class ImportLineBody {
  @BooleanField(maybe('Without it, what is not a receipt becomes a draft')) post?: boolean;
  @BooleanField(
    maybe(
      'A line without an account goes to Expenses:Unknown or Income:Unknown, or in a strict book to suspense',
    ),
  )
  unmapped?: boolean;
}

export class BankPostingBody {
  @NameField() entry!: string;
  @WholeField(0, 1_000_000, maybe("Its index. By default all of the entry's postings on the account"))
  posting?: number;
}

export class MatchLineBody {
  @ListField(BankPostingBody, partsMax, { description: 'Together they have the amount of the line' })
  postings!: BankPostingBody[];
  @DaysField() days?: number;
}

export class BankAllocationBody {
  @NameField({ description: 'The id or number of an invoice, or for money out of a bill' }) document!: string;
  @DecimalField(maybe("In the document's currency. By default as much as is open")) amount?: string;
  @DecimalField(optional) discount?: string;
}

@SameFieldsAs<ApplyTerms>()
export class ApplyLineBody {
  @ListField(BankAllocationBody, partsMax, maybe("By default the party's oldest"))
  allocations?: BankAllocationBody[];
  @NameField(maybe('By default that of the first document')) party?: string;
  @DecimalField(maybe('What the bank kept')) fee?: string;
  @AccountField() feeAccount?: string;
  @RateField() rate?: string;
  @UnitField() unit?: string;
}

export class IgnoreLineBody {
  @LineField(optional) reason?: string;
}

export class JobRunBody extends ImportLineBody {
  @DaysField() days?: number;
  @BooleanField(maybe("Also the earlier lines that this job's duplicates stand for")) earlier?: boolean;
}

export class ImportRuleBody {
  @NameField(maybe('By default its id')) name?: string;
  @LineField(maybe('A regular expression for the description; case is ignored', 'rent')) pattern?: string;
  @NameField({ ...clearable, description: 'Only lines of this bank account' }) bankAccount?: string | null;
  @ChoiceField(['in', 'out'], clearable) direction?: 'in' | 'out' | null;
  @AccountField({ ...clearable, example: 'Expenses:Rent' }) account?: string | null;
  @NameField(clearable) unit?: string | null;
  @NameField(clearable) customer?: string | null;
  @NameField(clearable) vendor?: string | null;
  @ChoiceField(receiptTypes, clearable) receiptType?: ReceiptType | null;
  @NameField(clearable) taxCode?: string | null;
  @LineField(clearable) note?: string | null;
  @BooleanField(maybe('Such lines are ignored')) ignore?: boolean;
  @WholeField(-1_000, 1_000, maybe('Higher ones are tried first, and equal ones by id')) priority?: number;
  @BooleanField(maybe('It is no longer tried')) inactive?: boolean;
}
