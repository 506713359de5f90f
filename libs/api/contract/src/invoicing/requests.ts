import type { CreditNoteInput, TradeInput } from '@counterfoil/invoicing';
import { methods, type Method } from '@counterfoil/ledger';
import { costSpreads, type CreditLineInput, type LineInput } from '@counterfoil/open-items';
import { documentLinesMax, sides, type Side } from '@counterfoil/records';
import {
  AnnotatedBody,
  ApproveField,
  CodeAmountBody,
  DatedBody,
  ForceField,
  IndexField,
  PostingDateField,
  RatedBody,
  ReasonBody,
  StatedTaxesField,
  StatedTaxField,
  TermsField,
} from '../common/document-fields';
import { MomentParameters } from '../common/moment';
import {
  AccountField,
  CurrencyField,
  DecimalField,
  NameField,
  NamesField,
  RateField,
  UnitField,
} from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  DateField,
  LineField,
  ListField,
  maybe,
  ObjectField,
  optional,
  SameFieldsAs,
} from '../declare/fields';

@SameFieldsAs<LineInput>()
export class LineBody {
  @NameField(maybe('Its id, number or SKU')) item?: string;
  @LineField(optional) description?: string;
  @DecimalField(maybe('By default 1')) quantity?: string;
  @DecimalField(maybe("Of one unit. By default the item's", '19.99')) price?: string;
  @DecimalField(optional) discount?: string;
  @DecimalField(optional) discountPercent?: string;
  @NamesField(maybe("By default the party's")) taxCodes?: string[];
  @DecimalField(maybe("The line's tax as its issuer states it, if that differs from what its code gives"))
  tax?: string;
  @AccountField(maybe("By default the item's, or the chart's")) account?: string;
  @UnitField() unit?: string;
  @NameField(optional) warehouse?: string;
  @IndexField(maybe("The line of the bill's order")) orderLine?: number;
  @NameField(
    maybe(
      "For freight or duty on a bill: the id or number of the bill, order or stock receipt whose goods it is a cost of. Without it, a line that goes to an inventory account adds to its own bill's goods, or else to those of the last day on which any came",
    ),
  )
  addsToCostOf?: string;
  @ChoiceField(costSpreads, maybe('How such a cost is shared over the goods. By default by value'))
  spreadBy?: LineInput['spreadBy'];
}

export class TradeAccountsBody {
  @AccountField() cash?: string;
  @AccountField(maybe('Receivables or payables')) control?: string;
  @AccountField(maybe('Deferred revenue or prepaid')) deferred?: string;
}

@SameFieldsAs<TradeInput>()
export class TradeBody extends AnnotatedBody {
  @NameField(maybe("The customer's or vendor's id or number")) party?: string;
  @NameField(maybe("On a bill, the vendor's own number")) reference?: string;
  @TermsField() terms?: string;
  @DateField(maybe('Instead of terms')) dueDate?: string;
  @ChoiceField(methods, maybe("By default the book's")) method?: Method;
  @DecimalField(maybe('How much is earned under accrual, from 0 to 1')) progress?: string;
  @CurrencyField() currency?: string;
  @RateField() rate?: string;
  @NameField(maybe('An approved estimate')) contract?: string;
  @ObjectField(TradeAccountsBody, optional) accounts?: TradeAccountsBody;
  @BooleanField(optional) pricesIncludeTax?: boolean;
  @DecimalField(optional) discount?: string;
  @DecimalField(optional) discountPercent?: string;
  @ListField(LineBody, documentLinesMax, optional) lines?: LineBody[];
  @StatedTaxField() tax?: string;
  @StatedTaxesField() taxes?: CodeAmountBody[];
  @ForceField() force?: boolean;
  @ApproveField() approve?: boolean;
  @PostingDateField() postingDate?: string;
}

export class LinesBody {
  @ListField(LineBody, documentLinesMax) lines!: LineBody[];
}

export class ApprovalBody extends RatedBody {
  @DecimalField(optional) progress?: string;
}

export class ProgressBody extends DatedBody {
  @DecimalField({ example: '0.5' }) progress!: string;
}

export class WriteOffBody extends ReasonBody {
  @DecimalField(maybe('By default all that is open')) amount?: string;
  @AccountField(maybe('By default bad debts, or for a bill other income')) account?: string;
}

@SameFieldsAs<CreditLineInput>()
export class CreditBody {
  @IndexField({ description: "The index of the document's line" }) line!: number;
  @DecimalField(maybe('By default all that is not yet credited')) quantity?: string;
  @DecimalField(maybe("A net amount, instead of the quantity's worth")) amount?: string;
  @BooleanField(maybe('The goods come back into stock, or go back to the vendor')) returned?: boolean;
}

@SameFieldsAs<CreditNoteInput>()
export class CreditNoteBody extends AnnotatedBody {
  @NameField(maybe('The invoice or bill that it credits')) document?: string;
  @ListField(CreditBody, documentLinesMax, maybe('By default the whole document')) credits?: CreditBody[];
  @ChoiceField(sides, optional) side?: Side;
  @NameField(maybe('Without a document')) party?: string;
  @CurrencyField() currency?: string;
  @RateField() rate?: string;
  @ListField(LineBody, documentLinesMax, maybe('Without a document')) lines?: LineBody[];
  @BooleanField(optional) pricesIncludeTax?: boolean;
  @NameField(optional) reference?: string;
  @StatedTaxField() tax?: string;
  @StatedTaxesField() taxes?: CodeAmountBody[];
  @BooleanField(maybe('Takes a stated tax that is far from what its rate gives')) force?: boolean;
  @ApproveField() approve?: boolean;
  @PostingDateField() postingDate?: string;
}

export class PaperParameters extends MomentParameters {
  @ChoiceField(['json', 'pdf'], optional) format?: 'json' | 'pdf';
  @ChoiceField(['A4', 'Letter'], optional) paper?: 'A4' | 'Letter';
}

export const eInvoiceFormats = ['ubl', 'cii', 'factur-x'] as const;
export type EInvoiceFormat = (typeof eInvoiceFormats)[number];

export class DocumentParameters extends MomentParameters {
  @ChoiceField(['json', 'pdf', ...eInvoiceFormats], maybe('ubl, cii and factur-x are EN 16931 e-invoices'))
  format?: 'json' | 'pdf' | EInvoiceFormat;
  @ChoiceField(['A4', 'Letter'], optional) paper?: 'A4' | 'Letter';
}
