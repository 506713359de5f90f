/** The data of the documents that another system publishes to the inbox. */
import {
  statedPurposes,
  voidableKinds,
  type StatedDocument,
  type StatedLine,
  type StatedParty,
  type StatedTax,
  type StatedVoid,
} from '@counterfoil/inbox';
import { methods, type Method } from '@counterfoil/ledger';
import { documentLinesMax, sides, type Side } from '@counterfoil/records';
import { AttachmentsField } from '../attachments/requests';
import { PostalAddressBody } from '../common/contact-fields';
import { IndexField, ReasonBody } from '../common/document-fields';
import {
  AccountField,
  AmountBody,
  CurrencyField,
  DataField,
  DecimalField,
  NameField,
  NamesField,
  NoteField,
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
import { AllocationBody } from '../payments/requests';

@SameFieldsAs<StatedParty>()
export class StatedPartyBody {
  @NameField(maybe('Your own id for it')) id?: string;
  @NameField(optional) name?: string;
  @NameField(optional) taxId?: string;
  @LineField(optional) email?: string;
  @NoteField() address?: string;
  @ObjectField(PostalAddressBody, optional) postalAddress?: PostalAddressBody;
}

class TaxedBody {
  @NameField(maybe("Any name. One of the book's tax codes brings its accounts and rules")) taxCode?: string;
  @DecimalField(maybe('The tax is checked against it')) taxPercent?: string;
}

export class StatedLineBody extends TaxedBody {
  @LineField(optional) description?: string;
  @NameField(maybe("The id, number or SKU of one of the book's items")) item?: string;
  @DecimalField(optional) quantity?: string;
  @DecimalField(maybe('The net is checked against it')) price?: string;
  @DecimalField(optional) discount?: string;
  @DecimalField({ description: 'After any discount, and without tax' }) net!: string;
  @DecimalField(optional) tax?: string;
  @AccountField(maybe("By default the item's, or the chart's")) account?: string;
  @UnitField() unit?: string;
  @NameField(optional) warehouse?: string;
}

@SameFieldsAs<StatedLine>()
export class CreditedLineBody extends StatedLineBody {
  @IndexField(maybe('The index of the line that it credits. By default those with the same tax'))
  line?: number;
  @BooleanField(maybe('The goods come back into stock, or go back to the vendor')) returned?: boolean;
}

@SameFieldsAs<StatedTax>()
export class StatedTaxBody extends TaxedBody {
  @DecimalField() amount!: string;
}

class PublishedBody {
  @NameField({ description: 'Your own' }) number!: string;
  @DateField() date!: string;
  @CurrencyField() currency?: string;
  @RateField() rate?: string;
  @NameField(maybe("On a bill, the vendor's own number, if `number` is not")) reference?: string;
  @NoteField() notes?: string;
  @DataField() data?: object;
  @AttachmentsField() attachments?: string[];
}

class TotalledBody extends PublishedBody {
  @ObjectField(StatedPartyBody, { description: 'It is created if it is not known' }) party!: StatedPartyBody;
  @ListField(
    StatedTaxBody,
    documentLinesMax,
    maybe('The tax by code or rate, if the lines do not give theirs'),
  )
  taxes?: StatedTaxBody[];
  @DecimalField() net!: string;
  @DecimalField(maybe('By default none')) tax?: string;
  @DecimalField({ description: 'Net and tax' }) gross!: string;
  @DecimalField(maybe("Already paid. It is taken from the party's advances, or else waits for its payment"))
  prepaid?: string;
  @DecimalField(maybe('Added to round what is payable')) rounding?: string;
  @DecimalField(maybe('What the seller collects for others')) thirdParty?: string;
  @DecimalField(maybe('Checked: gross less prepaid, with rounding and thirdParty')) payable?: string;
  @ObjectField(AmountBody, maybe("The tax of a foreign document in the book's currency"))
  accountingTax?: AmountBody;
  @BooleanField(maybe('Its tax is due only when it is paid')) taxOnPayment?: boolean;
  @BooleanField(maybe('The buyer issued it, under a number of its own')) selfBilled?: boolean;
  @BooleanField(maybe("Take it although the vendor's number is known")) force?: boolean;
}

@SameFieldsAs<Omit<StatedDocument, 'isTaxChecked'>>()
export class TradeMessage extends TotalledBody {
  @ChoiceField(
    statedPurposes,
    maybe('An advance or partial invoice before a final one, or a correction that replaces one'),
  )
  purpose?: StatedDocument['purpose'];
  @NamesField(maybe('The numbers of the invoices that it corrects or deducts')) preceding?: string[];
  @DateField(maybe('The day of the supply. If that is before its date, it is posted then')) taxPoint?: string;
  @DateField(maybe('By default its date')) dueDate?: string;
  @ChoiceField(methods, maybe("By default the book's, and accrual if it has chosen none")) method?: Method;
  @ListField(StatedLineBody, documentLinesMax) lines!: StatedLineBody[];
}

export class CreditNoteMessage extends TotalledBody {
  @ChoiceField(sides, maybe('By default sale')) side?: Side;
  @ChoiceField(['advance'], maybe('It credits an advance')) purpose?: 'advance';
  @NameField(maybe('The number of the invoice or bill that it credits')) document?: string;
  @ListField(CreditedLineBody, documentLinesMax) lines!: CreditedLineBody[];
}

export class PaymentMessage extends PublishedBody {
  @ChoiceField(sides, maybe('By default sale, which is money from a customer')) side?: Side;
  @ObjectField(StatedPartyBody, maybe('Needed unless a document that it names has come'))
  party?: StatedPartyBody;
  @DecimalField() amount!: string;
  @ListField(
    AllocationBody,
    documentLinesMax,
    maybe('By their numbers. By default the oldest due come first'),
  )
  allocations?: AllocationBody[];
  @NameField(optional) bankAccount?: string;
  @AccountField(maybe('A cash or card account, instead of bankAccount')) account?: string;
  @DecimalField(maybe('What moved in the account, in its own currency, if `amount` is in another'))
  bankAmount?: string;
  @DecimalField(maybe("The bank's")) fee?: string;
  @AccountField() feeAccount?: string;
}

@SameFieldsAs<StatedVoid>()
export class VoidMessage extends ReasonBody {
  @ChoiceField(voidableKinds) kind!: StatedVoid['kind'];
  @NameField() number!: string;
  @ObjectField(StatedPartyBody, maybe('If several have the number')) party?: StatedPartyBody;
}
