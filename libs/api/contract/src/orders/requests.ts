import type { OrderBillInput } from '@counterfoil/invoicing';
import {
  estimateTerms,
  type EstimateInput,
  type EstimateLineInput,
  type OrderInput,
  type OrderLineInput,
} from '@counterfoil/orders';
import { documentLinesMax } from '@counterfoil/records';
import {
  AnnotatedBody,
  ApproveField,
  CodeAmountBody,
  DatedBody,
  ForceField,
  IndexField,
  PostingDateField,
  StatedTaxesField,
  StatedTaxField,
  TermsField,
} from '../common/document-fields';
import {
  CurrencyField,
  DecimalField,
  NameField,
  NamesField,
  NoteField,
  RateField,
  UnitField,
} from '../common/value-fields';
import {
  ChoiceField,
  DateField,
  LineField,
  ListField,
  maybe,
  optional,
  SameFieldsAs,
} from '../declare/fields';

class ItemLineBody {
  @NameField({ description: 'Its id, number or SKU' }) item!: string;
  @LineField(optional) description?: string;
  @UnitField() unit?: string;
}

@SameFieldsAs<EstimateLineInput>()
export class EstimateLineBody extends ItemLineBody {
  @DecimalField(optional) quantity?: string;
  @DecimalField(optional) unitCost?: string;
  @DecimalField(optional) price?: string;
}

@SameFieldsAs<OrderLineInput>()
export class OrderLineBody extends ItemLineBody {
  @DecimalField() quantity!: string;
  @DecimalField() unitCost!: string;
  @NameField(optional) warehouse?: string;
}

class TitledBody extends AnnotatedBody {
  @NameField(maybe('Required for a new one')) party?: string;
  @NameField(maybe('Required for a new one')) title?: string;
  @ApproveField() approve?: boolean;
}

@SameFieldsAs<EstimateInput>()
export class EstimateBody extends TitledBody {
  @ChoiceField(estimateTerms, optional) terms?: EstimateInput['terms'];
  @ListField(EstimateLineBody, documentLinesMax, optional) lines?: EstimateLineBody[];
}

@SameFieldsAs<OrderInput>()
export class OrderBody extends TitledBody {
  @NameField(maybe('An approved estimate')) contract?: string;
  @CurrencyField() currency?: string;
  @RateField() rate?: string;
  @ListField(OrderLineBody, documentLinesMax, optional) lines?: OrderLineBody[];
}

export class EstimateLinesBody {
  @ListField(EstimateLineBody, documentLinesMax) lines!: EstimateLineBody[];
}

export class OrderLinesBody {
  @ListField(OrderLineBody, documentLinesMax) lines!: OrderLineBody[];
}

export class ChosenLineBody {
  @IndexField() line!: number;
}

export class ChosenQuantityBody extends ChosenLineBody {
  @DecimalField(maybe('By default all that is left')) quantity?: string;
}

export class BilledLineBody extends ChosenQuantityBody {
  @DecimalField(maybe("By default the order's")) price?: string;
  @NamesField(optional) taxCodes?: string[];
}

const everyLine = maybe('By default every line that is ready for it');

export class MarkBody {
  @ChoiceField(['ordered', 'in-transit', 'canceled']) status!: 'ordered' | 'in-transit' | 'canceled';
  @ListField(ChosenLineBody, documentLinesMax, everyLine) lines?: ChosenLineBody[];
}

export class GoodsBody extends DatedBody {
  @ListField(ChosenQuantityBody, documentLinesMax, everyLine) lines?: ChosenQuantityBody[];
}

@SameFieldsAs<OrderBillInput>()
export class OrderBillBody extends DatedBody {
  @ListField(BilledLineBody, documentLinesMax, everyLine) lines?: BilledLineBody[];
  @NameField(maybe("The vendor's own number")) reference?: string;
  @RateField() rate?: string;
  @TermsField() terms?: string;
  @DateField(optional) dueDate?: string;
  @NoteField() notes?: string;
  @StatedTaxField() tax?: string;
  @StatedTaxesField() taxes?: CodeAmountBody[];
  @ForceField() force?: boolean;
  @ApproveField() approve?: boolean;
  @PostingDateField() postingDate?: string;
}
