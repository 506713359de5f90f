import type { PricedTotals, PricingInput } from '@counterfoil/invoicing';
import { documentLinesMax, sides, type Side } from '@counterfoil/records';
import { DatedBody, StatedTaxesField, StatedTaxField, type CodeAmountBody } from '../common/document-fields';
import { CurrencyField, DecimalField, NameField, RateField } from '../common/value-fields';
import { BooleanField, ChoiceField, ListField, maybe, optional, SameFieldsAs } from '../declare/fields';
import { bookRoutes, json } from '../declare/route';
import { LineBody } from './requests';

@SameFieldsAs<PricingInput>()
export class PricingBody extends DatedBody {
  @ChoiceField(sides) side!: Side;
  @NameField(maybe('For its usual tax code')) party?: string;
  @CurrencyField() currency?: string;
  @RateField() rate?: string;
  @BooleanField(optional) pricesIncludeTax?: boolean;
  @DecimalField(optional) discount?: string;
  @DecimalField(optional) discountPercent?: string;
  @ListField(LineBody, documentLinesMax) lines!: LineBody[];
  @StatedTaxField() tax?: string;
  @StatedTaxesField() taxes?: CodeAmountBody[];
}

export const pricingCommands = bookRoutes('Invoicing', {
  previewTotals: {
    endpoint: 'POST /totals/preview',
    permission: 'write',
    summary: 'The net, tax and total that these lines would have on an invoice or bill. Nothing is recorded',
    body: PricingBody,
    idempotencyKey: 'unused',
    answer: json<PricedTotals>(),
  },
});
