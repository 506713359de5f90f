import { addressLines, postalAddressOf } from '@counterfoil/ledger';
import { InputError } from '@counterfoil/text';
import { useState, type ReactNode } from 'react';
import { useBook } from '../data/book';
import { inWords } from '../format/words';
import { usualTerms } from '../invoicing/terms';
import { AddressFields, addressInput, addressTexts } from '../parties/address-fields';
import { textsOf } from '../records/master-form';
import { FormDialog, Opens } from '../ui/dialog';
import { Checkbox, Field, given, NoteField, SelectField, TextField, useFields } from '../ui/fields';
import { Card, Facts } from '../ui/page';

const logoBytesMax = 256 * 1024;
const textNames = [
  ...(['email', 'phone', 'website', 'taxId', 'registrationNumber'] as const),
  ...(['iban', 'bic', 'bankDetails', 'defaultTerms', 'defaultNote'] as const),
];

export function SellerCard(): ReactNode {
  const { settings } = useBook();
  return (
    <Card
      title="On your invoices"
      aside={
        <Opens isSmall dialog={(close) => <SellerForm onClose={close} />}>
          Change details
        </Opens>
      }
    >
      <div className="card-body">
        <Facts
          of={{
            Logo: settings.logo && <img src={settings.logo} alt="Your logo" height={48} />,
            Address: addressLines(settings).join(', ') || 'Not set',
            'E-mail': settings.email,
            Phone: settings.phone,
            Website: settings.website,
            'Tax id': settings.taxId ?? 'Not set',
            'Company number': settings.registrationNumber,
            IBAN: settings.iban,
            BIC: settings.bic,
            'How to pay': settings.bankDetails,
            'Usual terms': settings.defaultTerms && inWords(settings.defaultTerms),
            'Usual note': settings.defaultNote,
          }}
        />
      </div>
    </Card>
  );
}

async function dataUrlOf(file: File): Promise<string> {
  if (file.size > logoBytesMax) throw new InputError('the logo must be at most 256 KiB');
  const bytes = new Uint8Array(await file.arrayBuffer());
  return `data:${file.type};base64,${btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
}

function SellerForm({ onClose }: { onClose: () => void }): ReactNode {
  const { settings } = useBook();
  const [texts, bind] = useFields(textsOf(settings, ...textNames));
  const before = addressTexts(postalAddressOf(settings));
  const [address, bindAddress] = useFields(before);
  const [logo, setLogo] = useState<File>();
  const [dropsLogo, setDropsLogo] = useState(false);
  return (
    <FormDialog
      title="Details on your invoices"
      action="Save"
      done="Details saved"
      onClose={onClose}
      send={async (client, key) =>
        client.open(
          {
            ...Object.fromEntries(textNames.map((name) => [name, given(texts[name]) ?? null])),
            ...addressInput(address, before),
            logo: logo ? await dataUrlOf(logo) : dropsLogo ? null : undefined,
          },
          key,
        )
      }
    >
      <div className="form-grid">
        <AddressFields bind={bindAddress} />
        <TextField label="E-mail" type="email" {...bind('email')} />
        <TextField label="Phone" type="tel" {...bind('phone')} />
        <TextField label="Tax id" hint="A VAT number starts with its country's code." {...bind('taxId')} />
        <TextField label="Company number" {...bind('registrationNumber')} />
        <TextField label="IBAN" {...bind('iban')} />
        <TextField label="BIC" {...bind('bic')} />
        <NoteField label="How to pay" {...bind('bankDetails')} />
        <TextField label="Website" {...bind('website')} />
        <SelectField
          label="Usual terms"
          options={[...new Set(['', ...usualTerms, texts.defaultTerms])].map((terms) => [
            terms,
            inWords(terms) || 'Not set',
          ])}
          {...bind('defaultTerms')}
        />
        <NoteField label="Usual note" {...bind('defaultNote')} />
        <Field label="Logo" hint="PNG or JPEG, up to 256 KiB." className="whole">
          {(ids) => (
            <input
              {...ids}
              type="file"
              accept="image/png,image/jpeg"
              onChange={({ target }) => setLogo(target.files?.[0])}
            />
          )}
        </Field>
        {settings.logo && !logo && (
          <Checkbox label="Remove the logo" value={dropsLogo} onChange={setDropsLogo} />
        )}
      </div>
    </FormDialog>
  );
}
