import { methods, type Method } from '@counterfoil/ledger';
import { receiptTypes, type ReceiptType } from '@counterfoil/payments';
import { sides, type Side } from '@counterfoil/records';
import {
  BooleanField,
  ChoiceField,
  DateField,
  LineField,
  ListField,
  ObjectField,
  TextField,
  WholeField,
  type FieldOptions,
} from '@counterfoil/service-kit';
import { checkQuantity } from '../http/entry-bodies';
import {
  AccountField,
  AnnotatedBody,
  CurrencyField,
  DatedBody,
  DecimalField,
  documentLinesMax,
  MapField,
  maybe,
  NameField,
  NamesField,
  optional,
  RateField,
  ReasonBody,
  UnitField,
} from './fields';

export const IndexField = (options?: FieldOptions): PropertyDecorator =>
  WholeField(0, documentLinesMax - 1, options);
export const ApproveField = (): PropertyDecorator =>
  BooleanField(maybe('Submit and approve it at once, on its date'));
export const ForceField = (): PropertyDecorator =>
  BooleanField(maybe("Take a bill although the vendor's reference is known"));
export const TermsField = (): PropertyDecorator =>
  TextField(
    (text) =>
      /^(on-receipt|net-\d{1,4})$/.test(text) ? undefined : 'must be on-receipt, or days such as net-30',
    maybe('Counted from approval', 'net-30'),
  );

export class LineBody {
  @NameField(maybe('Its id, number or SKU')) item?: string;
  @LineField(optional) description?: string;
  @DecimalField(maybe('By default 1')) quantity?: string;
  @DecimalField(maybe("Of one unit. By default the item's", '19.99')) price?: string;
  @DecimalField(optional) discount?: string;
  @DecimalField(optional) discountPercent?: string;
  @NamesField(maybe("By default the party's")) taxCodes?: string[];
  @AccountField(maybe("By default the item's, or the chart's")) account?: string;
  @UnitField() unit?: string;
  @NameField(optional) warehouse?: string;
  @IndexField(maybe("The line of the bill's order")) orderLine?: number;
}

export class TradeAccountsBody {
  @AccountField() cash?: string;
  @AccountField(maybe('Receivables or payables')) control?: string;
  @AccountField(maybe('Deferred revenue or prepaid')) deferred?: string;
}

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
  @ForceField() force?: boolean;
  @ApproveField() approve?: boolean;
}

export class LinesBody {
  @ListField(LineBody, documentLinesMax) lines!: LineBody[];
}

export class RatedBody extends DatedBody {
  @RateField() rate?: string;
}

export class ApprovalBody extends RatedBody {
  @DecimalField(optional) progress?: string;
}

export class ProgressBody extends DatedBody {
  @DecimalField({ example: '0.5' }) progress!: string;
}

export class MoneyBody extends AnnotatedBody {
  @NameField(optional) bankAccount?: string;
  @AccountField(maybe('A cash or card account, instead of bankAccount')) account?: string;
  @RateField() rate?: string;
  @UnitField() unit?: string;
}

export class SettleBody extends MoneyBody {
  @DecimalField(maybe("The bank's")) fee?: string;
  @AccountField() feeAccount?: string;
  @NameField(optional) reference?: string;
}

export class PayBody extends SettleBody {
  @DecimalField(maybe('By default all that is open')) amount?: string;
  @DecimalField(maybe('Taken for paying early, on top of the amount')) discount?: string;
}

export class WriteOffBody extends ReasonBody {
  @DecimalField(maybe('By default all that is open')) amount?: string;
  @AccountField(maybe('By default bad debts, or for a bill other income')) account?: string;
}

export class ReversePaymentBody extends ReasonBody {
  @NameField(maybe('By default the latest')) payment?: string;
}

export class AllocationBody {
  @NameField() document!: string;
  @DecimalField(maybe('By default as much as can be')) amount?: string;
  @DecimalField(maybe('Taken for paying early, on top of the amount')) discount?: string;
}

export class PaymentBody extends SettleBody {
  @ChoiceField(sides, maybe('`sale` is money from a customer. By default that of the first document'))
  side?: Side;
  @NameField(optional) party?: string;
  @CurrencyField() currency?: string;
  @DecimalField({ example: '600.00' }) amount!: string;
  @ListField(AllocationBody, documentLinesMax, maybe('By default the oldest due come first'))
  allocations?: AllocationBody[];
  @BooleanField(maybe("Apply none of it: it is the party's credit")) onAccount?: boolean;
}

export class ApplyBody extends DatedBody {
  @ListField(AllocationBody, documentLinesMax, maybe('By default the oldest due come first'))
  allocations?: AllocationBody[];
}

export class UnapplyBody extends ReasonBody {
  @NameField() document!: string;
}

export class RefundBody extends RatedBody {
  @DecimalField(maybe('By default all that is unapplied')) amount?: string;
  @NameField(optional) bankAccount?: string;
  @AccountField() account?: string;
}

export class CreditBody {
  @IndexField({ description: "The index of the document's line" }) line!: number;
  @DecimalField(maybe('By default all that is not yet credited')) quantity?: string;
  @DecimalField(maybe("A net amount, instead of the quantity's worth")) amount?: string;
  @BooleanField(maybe('The goods come back into stock, or go back to the vendor')) returned?: boolean;
}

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
  @ApproveField() approve?: boolean;
}

export class ReceiptPartBody {
  @AccountField({}) account!: string;
  @DecimalField() amount!: string;
  @LineField(optional) note?: string;
}

export class ReceiptBody extends MoneyBody {
  @ChoiceField(receiptTypes) type!: ReceiptType;
  @DecimalField({ example: '45.00' }) amount!: string;
  @AccountField(maybe('Of a transfer, where the money goes')) otherAccount?: string;
  @ListField(ReceiptPartBody, documentLinesMax, optional) split?: ReceiptPartBody[];
  @NameField(optional) party?: string;
  @CurrencyField() currency?: string;
  @LineField(optional) description?: string;
}

export class RevaluationBody {
  @DateField() date!: string;
  @MapField(checkQuantity, maybe("By currency. By default the book's latest prices", { EUR: '1.08' }))
  rates?: Record<string, string>;
}
