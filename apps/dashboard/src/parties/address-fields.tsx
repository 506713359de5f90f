import { countryCodes, countryName, type PostalAddress } from '@counterfoil/ledger';
import type { ReactNode } from 'react';
import { given, NoteField, SelectField, TextField, type Bind } from '../ui/fields';

export type AddressTexts = Required<PostalAddress>;

const countries = countryCodes
  .map((code) => [code, countryName(code)] as const)
  .sort(([, left], [, right]) => left.localeCompare(right));

export const addressTexts = (address: PostalAddress): AddressTexts => ({
  street: address.street ?? '',
  city: address.city ?? '',
  postalCode: address.postalCode ?? '',
  region: address.region ?? '',
  country: address.country ?? '',
});

/** Nothing if the address was not edited. Otherwise the parts replace an address that was only text. */
export function addressInput(
  texts: AddressTexts,
  before: AddressTexts,
): { address?: null; postalAddress?: PostalAddress | null } {
  const parts = Object.entries(texts) as [keyof AddressTexts, string][];
  if (parts.every(([name, text]) => text === before[name])) return {};
  const filled = parts.filter(([, text]) => given(text)).map(([name, text]) => [name, text.trim()] as const);
  return { address: null, postalAddress: filled.length === 0 ? null : Object.fromEntries(filled) };
}

export function AddressFields({ bind }: { bind: Bind<AddressTexts> }): ReactNode {
  return (
    <>
      <NoteField label="Address" {...bind('street')} />
      <TextField label="City" {...bind('city')} />
      <TextField label="Postal code" {...bind('postalCode')} />
      <TextField label="State or region" {...bind('region')} />
      <SelectField label="Country" options={[['', 'Not set'], ...countries]} {...bind('country')} />
    </>
  );
}
