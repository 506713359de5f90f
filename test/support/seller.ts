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

/** For each script: a company's name, and a line of an invoice with figures and brackets in it. */
export const scripts = {
  Japanese: ['株式会社さくら商事', '請求書の直接作成（骨組み）、コンサルティング 3時間'],
  Chinese: ['北京华骨贸易有限公司', '咨询服务费（直接），共 3 小时'],
  Korean: ['주식회사 한빛', '컨설팅 비용 (3시간)'],
  Thai: ['บริษัท น้ำทิพย์ จำกัด', 'ค่าที่ปรึกษาและป้ายน้ำดื่มผู้ใหญ่ (3 ชั่วโมง)'],
  Devanagari: ['श्री कृष्ण ट्रेडर्स', 'परामर्श शुल्क, हिन्दी किताबें क्षेत्र द्वारा (3 घंटे)'],
  Arabic: ['شركة النور للتجارة', 'خدمات استشارية (3 ساعات) رقم ١٢٣ لشركة ABC Ltd السلام'],
};
