import { estimateTerms, type EstimateInput } from '@counterfoil/orders';
import { checkText, ChoiceField, DateField, LineField, ListField } from '@counterfoil/service-kit';
import { stockDocumentTypes, type StockDocumentInput } from '@counterfoil/stock';
import { checkName, checkQuantity, NoteField } from '../http/entry-bodies';
import {
  AccountField,
  AnnotatedBody,
  DatedBody,
  DecimalField,
  documentLinesMax,
  MapField,
  maybe,
  NameField,
  NamesField,
  optional,
  UnitField,
} from './fields';
import { ApproveField, ForceField, IndexField, TermsField } from './trade-bodies';

class ItemLineBody {
  @NameField({ description: 'Its id, number or SKU' }) item!: string;
  @LineField(optional) description?: string;
  @UnitField() unit?: string;
}

export class EstimateLineBody extends ItemLineBody {
  @DecimalField(optional) quantity?: string;
  @DecimalField(optional) unitCost?: string;
  @DecimalField(optional) price?: string;
}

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

export class EstimateBody extends TitledBody {
  @ChoiceField(estimateTerms, optional) terms?: EstimateInput['terms'];
  @ListField(EstimateLineBody, documentLinesMax, optional) lines?: EstimateLineBody[];
}

export class OrderBody extends TitledBody {
  @NameField(maybe('An approved estimate')) contract?: string;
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

export class OrderBillBody extends DatedBody {
  @ListField(BilledLineBody, documentLinesMax, everyLine) lines?: BilledLineBody[];
  @NameField(maybe("The vendor's own number")) reference?: string;
  @TermsField() terms?: string;
  @DateField(optional) dueDate?: string;
  @NoteField() notes?: string;
  @ForceField() force?: boolean;
  @ApproveField() approve?: boolean;
}

export class StockLineBody {
  @NameField(optional) item?: string;
  @NameField(maybe('By default "main"')) warehouse?: string;
  @NameField(optional) toWarehouse?: string;
  @DecimalField(maybe('In a count, what was counted')) quantity?: string;
  @DecimalField(maybe('Of a receipt. By default the average')) unitCost?: string;
  @NameField(maybe('A ledger of your own, which takes the next three instead')) ledger?: string;
  @MapField(checkText(checkName), optional) dimensions?: Record<string, string>;
  @MapField(checkText(checkName), maybe('The dimensions that a transfer changes')) to?: Record<
    string,
    string
  >;
  @MapField(checkQuantity, optional) resources?: Record<string, string>;
  @LineField(optional) comment?: string;
}

export class StockDocumentBody extends AnnotatedBody {
  @ChoiceField(stockDocumentTypes) type!: StockDocumentInput['type'];
  @ListField(StockLineBody, documentLinesMax) lines!: StockLineBody[];
  @AccountField(maybe('What stands against inventory')) account?: string;
  @UnitField() unit?: string;
}
