import { documentLinesMax, type MasterInput } from '@counterfoil/records';
import {
  costTypes,
  itemKinds,
  stockDocumentTypes,
  type CostType,
  type ItemKind,
  type StockDocumentInput,
  type StockLineInput,
  type Item,
  type UnitOfMeasure,
  type StockLedger,
} from '@counterfoil/stock';
import { AnnotatedBody } from '../common/document-fields';
import { DayParameters, DaysParameters } from '../common/moment';
import {
  AccountField,
  checkName,
  checkQuantity,
  DecimalField,
  MapField,
  NameField,
  NamesField,
  UnitField,
} from '../common/value-fields';
import {
  BooleanField,
  checkText,
  ChoiceField,
  clearable,
  LineField,
  ListField,
  maybe,
  optional,
  SameFieldsAs,
} from '../declare/fields';
import { MasterBody } from '../records/requests';

@SameFieldsAs<MasterInput<UnitOfMeasure>>()
export class UnitOfMeasureBody extends MasterBody {
  @NameField(maybe('By default its id')) abbreviation?: string;
}

@SameFieldsAs<MasterInput<Item>>()
export class ItemBody extends MasterBody {
  @ChoiceField(itemKinds, maybe('Required for a new item')) kind?: ItemKind;
  @ChoiceField(costTypes, optional) costType?: CostType;
  @NameField(optional) unitOfMeasure?: string;
  @NameField(clearable) sku?: string | null;
  @NameField(clearable) upc?: string | null;
  @DecimalField(clearable) price?: string | null;
  @BooleanField(clearable) wholeUnits?: boolean | null;
  @AccountField() incomeAccount?: string;
  @AccountField() cogsAccount?: string;
  @AccountField() inventoryAccount?: string;
  @AccountField() expenseAccount?: string;
}

@SameFieldsAs<MasterInput<StockLedger>>()
export class StockLedgerBody extends MasterBody {
  @NamesField(maybe('What it is kept by', ['warehouse', 'batch'])) dimensions?: string[];
  @NamesField(maybe('What it sums', ['quantity'])) resources?: string[];
  @BooleanField(clearable) allowsNegative?: boolean | null;
}

@SameFieldsAs<StockLineInput>()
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

@SameFieldsAs<StockDocumentInput>()
export class StockDocumentBody extends AnnotatedBody {
  @ChoiceField([...stockDocumentTypes, 'revaluation'], {
    description: 'A revaluation takes only items, and corrects the cost of their movements',
  })
  type!: StockDocumentInput['type'];
  @ListField(StockLineBody, documentLinesMax) lines!: StockLineBody[];
  @AccountField(maybe('What stands against inventory')) account?: string;
  @UnitField() unit?: string;
}

export class RemainsParameters extends DayParameters {
  @LineField(maybe('By default the built-in one')) ledger?: string;
  @LineField(maybe('The dimensions to keep apart, with commas between. By default all')) by?: string;
  @LineField(maybe('Values of dimensions', 'warehouse=London,item=shirt')) where?: string;
}

export class TurnoverParameters extends DaysParameters {
  @LineField(maybe('As for remains')) ledger?: string;
  @LineField(maybe('As for remains')) by?: string;
  @LineField(maybe('As for remains')) where?: string;
}
