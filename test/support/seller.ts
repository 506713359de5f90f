import { PNG } from 'pngjs';

export function pngUrl(width = 120, height = 40) {
  const picture = new PNG({ width, height });
  picture.data.fill(Buffer.from([200, 40, 40, 255]));
  return `data:image/png;base64,${PNG.sync.write(picture).toString('base64')}`;
}

export const seller = {
  name: 'Hafen & Söhne <GmbH>',
  postalAddress: { street: 'Hafenstraße 4', postalCode: '20457', city: 'Hamburg', country: 'DE' },
  taxId: 'DE123456789',
  email: 'billing@hafen.example',
  iban: 'DE89 3704 0044 0532 0130 00',
  bic: 'COBADEFFXXX',
};

export const buyer = {
  name: 'Café du Quai',
  postalAddress: { street: '2 quai Vert\nBâtiment B', postalCode: '44000', city: 'Nantes', country: 'FR' },
  taxId: 'FR32123456789',
};
