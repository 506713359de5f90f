/** A field that is left out stays as it is, and `null` clears it. */
import { bankAccountTypes, type BankAccountType } from '@counterfoil/payments';
import { BooleanField, ChoiceField, DateField, LineField, ListField } from '@counterfoil/service-kit';
import { costTypes, itemKinds, type CostType, type ItemKind } from '@counterfoil/stock';
import { taxPoints, taxTreatments, type TaxCode } from '@counterfoil/tax';
import { NoteField } from '../http/entry-bodies';
import {
  AccountField,
  clearable,
  CurrencyField,
  DataField,
  DecimalField,
  maybe,
  NameField,
  NamesField,
  optional,
} from './fields';

const taxRatesMax = 100;

export class MasterBody {
  @NameField(maybe('Required for a new record')) name?: string;
  @BooleanField({ ...clearable, description: 'It cannot go on new documents' }) inactive?: boolean | null;
  @BooleanField({ ...clearable, description: 'It is left out of pickers' }) hidden?: boolean | null;
  @NameField(clearable) externalId?: string | null;
  @NameField(clearable) source?: string | null;
  @DataField(clearable) data?: object | null;
}

export class CustomerBody extends MasterBody {
  @NoteField(clearable) description?: string | null;
  @NoteField(clearable) address?: string | null;
  @LineField(clearable) email?: string | null;
  @LineField(clearable) phone?: string | null;
  @LineField(clearable) website?: string | null;
  @LineField({ ...clearable, description: 'Its URL, which Counterfoil never fetches' }) picture?:
    string | null;
  @NameField(clearable) taxId?: string | null;
  @NameField({ ...clearable, description: 'For lines that name none' }) taxCode?: string | null;
}

export class VendorBody extends CustomerBody {
  @NoteField(clearable) bankDetails?: string | null;
}

export class UnitOfMeasureBody extends MasterBody {
  @NameField(maybe('By default its id')) abbreviation?: string;
}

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

export class TaxRateBody {
  @DateField(optional) from?: string;
  @DecimalField({ example: '20' }) percent!: string;
}

export class TaxCodeBody extends MasterBody {
  @ChoiceField(taxTreatments, optional) treatment?: TaxCode['treatment'];
  @ListField(TaxRateBody, taxRatesMax, clearable) rates?: TaxRateBody[] | null;
  @AccountField(clearable) outputAccount?: string | null;
  @AccountField(clearable) inputAccount?: string | null;
  @DecimalField(maybe('The share of tax on purchases that is got back, from 0 to 1')) recoverable?: string;
  @ChoiceField(taxPoints, maybe('When it falls due')) point?: TaxCode['point'];
}

export class StockLedgerBody extends MasterBody {
  @NamesField(maybe('What it is kept by', ['warehouse', 'batch'])) dimensions?: string[];
  @NamesField(maybe('What it sums', ['quantity'])) resources?: string[];
  @BooleanField(clearable) allowsNegative?: boolean | null;
}
