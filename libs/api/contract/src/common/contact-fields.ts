/** Fields for the addresses and bank details of a book and its parties. */
import { countryCodes, type PostalAddress } from '@counterfoil/ledger';
import {
  clearable,
  LineField,
  maybe,
  ObjectField,
  optional,
  SameFieldsAs,
  TextField,
  type Check,
} from '../declare/fields';
import { NoteField } from './value-fields';

const logoBytesMax = 256 * 1024;
const logoLengthMax = 'data:image/jpeg;base64,'.length + 4 * Math.ceil(logoBytesMax / 3);

const checkCountry: Check<string> = (text) =>
  countryCodes.includes(text) ? undefined : 'must be two capital letters of ISO 3166-1, such as DE or GB';

/** By ISO 13616: with its first four characters moved to the end, it leaves 1 when divided by 97. */
const checkIban: Check<string> = (text) => {
  const iban = text.replaceAll(' ', '').toUpperCase();
  if (!/^[A-Z]{2}\d\d[A-Z\d]{11,30}$/.test(iban))
    return 'must be an IBAN; an account number of another kind goes in bankDetails';
  const digits = (iban.slice(4) + iban.slice(0, 4)).replace(/[A-Z]/g, (letter) =>
    String(parseInt(letter, 36)),
  );
  return BigInt(digits) % 97n === 1n ? undefined : 'has a typing error: its check digits do not fit';
};

const checkBic: Check<string> = (text) =>
  /^[A-Z\d]{4}[A-Z]{2}[A-Z\d]{2}([A-Z\d]{3})?$/.test(text)
    ? undefined
    : 'must have 8 or 11 capitals and digits';

const checkLogo: Check<string> = (text) =>
  /^data:image\/(png|jpeg);base64,[A-Za-z\d+/]+={0,2}$/.test(text)
    ? undefined
    : 'must start with data:image/png;base64, or data:image/jpeg;base64, and go on in base64';

@SameFieldsAs<PostalAddress>()
export class PostalAddressBody {
  @NoteField(maybe('It may have several lines', 'Hafenstraße 4')) street?: string;
  @LineField({ ...optional, example: 'Hamburg' }) city?: string;
  @LineField({ ...optional, example: '20457' }) postalCode?: string;
  @LineField(maybe('A state, province or county')) region?: string;
  @TextField(checkCountry, maybe('A code of ISO 3166-1. E-invoices need it', 'DE')) country?: string;
}

export const PostalAddressField = (): PropertyDecorator =>
  ObjectField(PostalAddressBody, {
    ...clearable,
    description: 'Replaced as a whole. With a street or city, documents show it instead of address',
  });
export const IbanField = (): PropertyDecorator =>
  TextField(checkIban, { ...clearable, description: 'The account that customers pay into' });
export const BicField = (): PropertyDecorator => TextField(checkBic, clearable);
export const LogoField = (): PropertyDecorator =>
  TextField(checkLogo, {
    ...clearable,
    lengthMax: logoLengthMax,
    description: 'A PNG or JPEG picture of up to 256 KiB, as a data: URL in base64',
  });
