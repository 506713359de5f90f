import type { OpeningItemInput, OpeningItemTerms } from '@counterfoil/invoicing';
import { sides, type Side } from '@counterfoil/records';
import { AttachmentsField } from '../attachments/requests';
import { DayParameters } from '../common/moment';
import {
  AccountField,
  CurrencyField,
  DataField,
  DecimalField,
  NameField,
  NoteField,
  RateField,
  UnitField,
} from '../common/value-fields';
import {
  ChoiceField,
  DateField,
  FlagParameter,
  LineField,
  maybe,
  optional,
  SameFieldsAs,
} from '../declare/fields';
import { tableFormats, type TableFormat } from '../general-ledger';

export class AgingParameters extends DayParameters {
  @ChoiceField(sides, maybe('By default sale, which is receivables')) side?: Side;
  @LineField(maybe("Only this party's")) party?: string;
  @FlagParameter('List the documents too') documents?: boolean;
  @FlagParameter(
    'Say how the total differs from the control account. By default true, unless a party is named',
  )
  differences?: boolean;
  @ChoiceField(tableFormats, optional) format?: TableFormat;
}

export const openingItemsMax = 1_000;

@SameFieldsAs<OpeningItemTerms>()
export class OpeningItemTermsBody {
  @NameField({ description: "The customer's or vendor's id or number" }) party!: string;
  @ChoiceField(sides, maybe('By default sale, unless only a vendor has that id')) side?: Side;
  @DecimalField({
    description: "What is still open. Below zero, it is the party's credit",
    example: '500.00',
  })
  amount!: string;
  @DateField(maybe('By default its date')) dueDate?: string;
  @NameField(maybe('The number of the original invoice or bill')) reference?: string;
  @CurrencyField() currency?: string;
  @RateField() rate?: string;
  @AccountField(maybe("The receivables or payables account that holds it. By default the chart's"))
  account?: string;
}

@SameFieldsAs<OpeningItemInput>()
export class OpeningItemBody extends OpeningItemTermsBody {
  @DateField({ description: 'The date of the opening balances. It may be locked', example: '2025-01-01' })
  date!: string;
  @UnitField() unit?: string;
  @NameField(maybe('What the system in `source` calls it')) externalId?: string;
  @NameField(optional) source?: string;
  @NoteField(maybe('Markdown')) notes?: string;
  @DataField() data?: object;
  @AttachmentsField() attachments?: string[];
}
