/** What the bodies of documents share. */
import { documentLinesMax } from '@counterfoil/records';
import { AttachmentsField } from '../attachments/requests';
import {
  BooleanField,
  DateField,
  LineField,
  ListField,
  maybe,
  optional,
  TextField,
  WholeField,
  type FieldOptions,
} from '../declare/fields';
import { DataField, DecimalField, NameField, NoteField, RateField } from './value-fields';

export const IndexField = (options?: FieldOptions): PropertyDecorator =>
  WholeField(0, documentLinesMax - 1, options);
export const ApproveField = (): PropertyDecorator =>
  BooleanField(maybe('Submit and approve it at once, on its date'));
export const ForceField = (): PropertyDecorator =>
  BooleanField(
    maybe("Take a bill although the vendor's reference is known, or its stated tax is far from its rate"),
  );
export const TermsField = (options?: FieldOptions): PropertyDecorator =>
  TextField(
    (text) =>
      /^(on-receipt|net-\d{1,4})$/.test(text) ? undefined : 'must be on-receipt, or days such as net-30',
    options ?? maybe("Counted from an invoice's approval, and from a bill's own date", 'net-30'),
  );

export class DatedBody {
  @DateField(maybe("By default today, in the book's time zone")) date?: string;
}

export class ReasonBody extends DatedBody {
  @LineField(optional) reason?: string;
}

export class AnnotatedBody extends DatedBody {
  @NameField(maybe('What the system in `source` calls it')) externalId?: string;
  @NameField(optional) source?: string;
  @NoteField(maybe('Markdown')) notes?: string;
  @DataField() data?: object;
  @AttachmentsField() attachments?: string[];
}

export class RatedBody extends DatedBody {
  @RateField() rate?: string;
}

const statedTaxesMax = 100;

export class CodeAmountBody {
  @NameField() taxCode!: string;
  @DecimalField({ example: '2.01' }) amount!: string;
}

export const StatedTaxField = (): PropertyDecorator =>
  DecimalField(
    maybe('All the tax as its issuer states it, which replaces what the codes of the lines give', '2.01'),
  );

export const StatedTaxesField = (): PropertyDecorator =>
  ListField(
    CodeAmountBody,
    statedTaxesMax,
    maybe('The stated tax of each code. An empty list drops what was stated'),
  );

export const PostingDateField = (): PropertyDecorator =>
  DateField(maybe("With approve: the day on which a vendor's document is posted, if not its own date"));
