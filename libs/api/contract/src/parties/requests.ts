import type { Party } from '@counterfoil/parties';
import type { MasterInput } from '@counterfoil/records';
import { PostalAddressField, type PostalAddressBody } from '../common/contact-fields';
import { NameField, NoteField } from '../common/value-fields';
import { clearable, LineField, SameFieldsAs } from '../declare/fields';
import { MasterBody } from '../records/requests';

export class CustomerBody extends MasterBody {
  @NoteField(clearable) description?: string | null;
  @NoteField(clearable) address?: string | null;
  @PostalAddressField() postalAddress?: PostalAddressBody | null;
  @LineField(clearable) email?: string | null;
  @LineField(clearable) phone?: string | null;
  @LineField(clearable) website?: string | null;
  @LineField({ ...clearable, description: 'Its URL, which Counterfoil never fetches' }) picture?:
    string | null;
  @NameField(clearable) taxId?: string | null;
  @NameField({ ...clearable, description: 'In a register of companies' }) registrationNumber?: string | null;
  @NameField({ ...clearable, description: 'For lines that name none' }) taxCode?: string | null;
}

@SameFieldsAs<MasterInput<Party>>()
export class VendorBody extends CustomerBody {
  @NoteField(clearable) bankDetails?: string | null;
}
