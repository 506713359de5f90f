/** What each code of UNTDID 1001 that EN 16931 allows means for the books. */

export interface EInvoiceType {
  code: string;
  name: string;
  /** An advance is not yet earned. A partial invoice is, and a final one may deduct it. A correction replaces. */
  purpose?: 'advance' | 'partial' | 'correction';
  /** The buyer issued it, under a number of its own. */
  isSelfBilled?: true;
  /** Why it cannot be posted. */
  refusal?: string;
}

type Meaning = Omit<EInvoiceType, 'code' | 'name'> & { isCredit?: true };

const advance: Meaning = { purpose: 'advance' };
const partial: Meaning = { purpose: 'partial' };
const correction: Meaning = { purpose: 'correction' };
const credit: Meaning = { isCredit: true };
const selfBilled: Meaning = { isSelfBilled: true };
const noClaim: Meaning = { refusal: 'claims no payment' };
const bankAdvice: Meaning = {
  refusal: "tells of a movement at a bank, which belongs on the bank's statement",
};

const types: Record<string, [name: string, meaning?: Meaning]> = {
  71: ['request for payment'],
  80: ['debit note'],
  81: ['credit note', credit],
  82: ['invoice for metered services'],
  83: ['credit note for a financial adjustment', credit],
  84: ['debit note for a financial adjustment'],
  102: ['tax notification'],
  130: ['invoicing data sheet', noClaim],
  202: ['direct payment valuation', partial],
  203: ['provisional payment valuation', partial],
  204: ['payment valuation', partial],
  211: ['interim application for payment', partial],
  218: ['final payment request'],
  219: ['payment request for completed units', partial],
  261: ['self-billed credit note', { ...credit, ...selfBilled }],
  262: ['consolidated credit note', credit],
  295: ['price variation invoice'],
  296: ['credit note for a price variation', credit],
  308: ['del credere credit note', credit],
  325: ['pro forma invoice', noClaim],
  326: ['partial invoice', partial],
  331: ['invoice with a packing list'],
  380: ['invoice'],
  381: ['credit note', credit],
  382: ['commission note'],
  383: ['debit note'],
  384: ['corrected invoice', correction],
  385: ['consolidated invoice'],
  386: ['advance invoice', advance],
  387: ['hire invoice'],
  388: ['tax invoice'],
  389: ['self-billed invoice', selfBilled],
  390: ['del credere invoice'],
  393: ['factored invoice'],
  394: ['lease invoice'],
  395: ['consignment invoice', { refusal: 'is for goods that have not been sold' }],
  396: ['factored credit note', credit],
  420: ['credit note', credit],
  456: ['debit advice', bankAdvice],
  457: ['reversal of a debit', bankAdvice],
  458: ['reversal of a credit', { ...credit, ...bankAdvice }],
  471: ['self-billed corrected invoice', { ...correction, ...selfBilled }],
  472: ['factored corrected invoice', correction],
  473: ['self-billed factored corrected invoice', { ...correction, ...selfBilled }],
  500: ['self-billed advance invoice', { ...advance, ...selfBilled }],
  501: ['self-billed factored invoice', selfBilled],
  502: ['self-billed factored credit note', { ...credit, ...selfBilled }],
  503: ['credit note for an advance', { ...credit, ...advance }],
  527: ['self-billed debit note', selfBilled],
  532: ["forwarder's credit note", credit],
  553: ["forwarder's report of a discrepancy", noClaim],
  575: ["insurer's invoice"],
  623: ["forwarder's invoice"],
  633: ['invoice for port charges'],
  // Factur-X's smallest profiles give an ordinary invoice this code in Germany.
  751: ['invoice, as data for accounting'],
  780: ['freight invoice'],
  817: ['claim notification'],
  870: ['consular invoice', noClaim],
  875: ['partial construction invoice', partial],
  876: ['partial final construction invoice', partial],
  877: ['final construction invoice'],
  935: ['customs invoice', noClaim],
};

export function typeOf(code: string): { type: EInvoiceType; isCredit: boolean } {
  const unknown: [string, Meaning] = ['document', { refusal: 'is not a type that EN 16931 allows' }];
  const [name, { isCredit = false, ...meaning } = {}] =
    (Object.hasOwn(types, code) && types[code]) || unknown;
  return { type: { code, name, ...meaning }, isCredit };
}
