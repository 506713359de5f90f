import { activities, type Activity } from '@counterfoil/ledger';
import {
  bankAccountTypes,
  receiptTypes,
  type AllocationInput,
  type BankAccountType,
  type PaymentDetails,
  type PaymentInput,
  type ReceiptInput,
  type ReceiptType,
  type BankAccount,
} from '@counterfoil/payments';
import { documentLinesMax, sides, type Side, type MasterInput } from '@counterfoil/records';
import { AnnotatedBody, DatedBody, RatedBody, ReasonBody } from '../common/document-fields';
import {
  AccountField,
  checkQuantity,
  CurrencyField,
  DecimalField,
  MapField,
  NameField,
  RateField,
  UnitField,
} from '../common/value-fields';
import {
  BooleanField,
  ChoiceField,
  clearable,
  DateField,
  LineField,
  ListField,
  maybe,
  optional,
  SameFieldsAs,
} from '../declare/fields';
import { MasterBody } from '../records/requests';

@SameFieldsAs<MasterInput<BankAccount>>()
export class BankAccountBody extends MasterBody {
  @ChoiceField(bankAccountTypes, optional) type?: BankAccountType;
  @AccountField(maybe("The ledger account. By default that of its type's role")) account?: string;
  @CurrencyField() currency?: string;
  @LineField(clearable) institution?: string | null;
  @NameField(clearable) accountNumber?: string | null;
  @NameField(clearable) routing?: string | null;
  @NameField(clearable) aba?: string | null;
  @NameField(clearable) swift?: string | null;
}

const bankAmount = maybe(
  "What moved in the account, in the account's own currency and before any fee, if `amount` is in another",
);
const paymentCurrency = maybe(
  "That of `amount`. By default the document's, even if the account holds another; with no document, the account's. It may be the account's instead of the document's: the amount then pays in full, if it is within 10% of what is open",
);

export class MoneyBody extends AnnotatedBody {
  @NameField(optional) bankAccount?: string;
  @AccountField(maybe('A cash or card account, instead of bankAccount')) account?: string;
  @DecimalField(bankAmount) bankAmount?: string;
  @RateField() rate?: string;
  @UnitField() unit?: string;
}

@SameFieldsAs<PaymentDetails>()
export class SettleBody extends MoneyBody {
  @DecimalField(maybe("The bank's. In the account's currency if an amount is stated in that")) fee?: string;
  @AccountField() feeAccount?: string;
  @NameField(optional) reference?: string;
}

export class PayBody extends SettleBody {
  @CurrencyField(paymentCurrency) currency?: string;
  @DecimalField(maybe('By default all that is open')) amount?: string;
  @DecimalField(maybe('Taken for paying early, on top of the amount')) discount?: string;
}

export class ReversePaymentBody extends ReasonBody {
  @NameField(maybe('By default the latest')) payment?: string;
}

@SameFieldsAs<AllocationInput>()
export class AllocationBody {
  @NameField() document!: string;
  @DecimalField(maybe("In the document's currency. By default as much as can be")) amount?: string;
  @DecimalField(maybe('Taken for paying early, on top of the amount')) discount?: string;
}

@SameFieldsAs<PaymentInput & { onAccount?: boolean }>()
export class PaymentBody extends SettleBody {
  @ChoiceField(sides, maybe('`sale` is money from a customer. By default that of the first document'))
  side?: Side;
  @NameField(optional) party?: string;
  @CurrencyField(paymentCurrency) currency?: string;
  @DecimalField({ example: '600.00' }) amount!: string;
  @ListField(AllocationBody, documentLinesMax, maybe('By default the oldest due come first'))
  allocations?: AllocationBody[];
  @BooleanField(maybe("Apply none of it: it is the party's credit")) onAccount?: boolean;
  @ChoiceField(
    activities,
    maybe('The cash-flow activity of what is not applied at once, such as an advance for equipment'),
  )
  activity?: Activity;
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
  @DecimalField(bankAmount) bankAmount?: string;
  @NameField(optional) bankAccount?: string;
  @AccountField() account?: string;
}

export class ReceiptPartBody {
  @AccountField({}) account!: string;
  @DecimalField() amount!: string;
  @LineField(optional) note?: string;
  @NameField(maybe("By default the receipt's")) taxCode?: string;
}

@SameFieldsAs<Omit<ReceiptInput, 'statementLine'>>()
export class ReceiptBody extends MoneyBody {
  @ChoiceField(receiptTypes) type!: ReceiptType;
  @DecimalField({ example: '45.00' }) amount!: string;
  @AccountField(maybe('Of a transfer, where the money goes')) otherAccount?: string;
  @DecimalField(maybe("Of a transfer, what arrives, in the other account's own currency"))
  otherAmount?: string;
  @ListField(ReceiptPartBody, documentLinesMax, optional) split?: ReceiptPartBody[];
  @NameField(maybe('The amount includes its tax')) taxCode?: string;
  @DecimalField(maybe('The tax as stated on the receipt, if that differs from what the code gives'))
  tax?: string;
  @NameField(optional) party?: string;
  @CurrencyField(maybe("That of `amount`. By default the account's, or with `bankAmount` the book's"))
  currency?: string;
  @LineField(optional) description?: string;
}

export class RevaluationBody {
  @DateField() date!: string;
  @MapField(checkQuantity, maybe("By currency. By default the book's latest prices", { EUR: '1.08' }))
  rates?: Record<string, string>;
}
