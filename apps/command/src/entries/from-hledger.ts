/** A transaction as hledger-web's `PUT /add` takes it. As there, tags are those that the comments hold. */
import { earliestBookDate, parseLooseDate, type IsoDate } from '@counterfoil/calendar';
import {
  checkTags,
  HledgerTransactionBody,
  type HledgerAmountBody,
  type HledgerPostingBody,
} from '@counterfoil/contract';
import { periodContext } from '@counterfoil/expressions';
import { scanComment } from '@counterfoil/journal';
import type { Annotations, EntryDraft, PostingDraft } from '@counterfoil/ledger';
import { absolute, isNegative, quantityOfUnits, withPlaces, type Amount } from '@counterfoil/money';
import { invalidField, parseJson, parsingField, validated } from '@counterfoil/service-kit';

const statusOf = { Unmarked: undefined, Pending: 'pending', Cleared: 'cleared' } as const;
const kindOf = {
  RegularPosting: undefined,
  VirtualPosting: 'virtual',
  BalancedVirtualPosting: 'balanced-virtual',
} as const;
/** hledger's name for the commodity of an amount that was left out. */
const leftOut = 'AUTO';
/** Beyond this, a style means that all decimals are shown. */
const stylePlacesMax = 18;

/** A mantissa may have more digits than a JavaScript number holds, so it is read as text. */
export function readHledgerTransaction(bytes: Buffer): HledgerTransactionBody {
  const quoted = bytes.toString('latin1').replace(/("decimalMantissa"\s*:\s*)(-?\d+)(?=\s*[,}])/g, '$1"$2"');
  return validated(HledgerTransactionBody, parseJson(Buffer.from(quoted, 'latin1')));
}

export function hledgerEntryDraft(body: HledgerTransactionBody): EntryDraft {
  return {
    date: body.tdate,
    auxDate: body.tdate2 ?? undefined,
    description: body.tdescription ?? '',
    status: statusOf[body.tstatus ?? 'Unmarked'],
    code: body.tcode || undefined,
    ...annotationsOf('tcomment', body.tcomment),
    postings: body.tpostings.flatMap((posting, index) =>
      draftsOf(posting, body.tdate, `tpostings[${index}]`),
    ),
  };
}

/** One for each commodity. The last has the assertion. */
function draftsOf(posting: HledgerPostingBody, entryDate: IsoDate, field: string): PostingDraft[] {
  const { pamount, pbalanceassertion, pcomment = '' } = posting;
  const dated = pcomment.split('\n').map((line) => scanComment(line, 'hledger'));
  const dateOf = (name: 'date' | 'auxDate'): IsoDate | undefined => {
    const written = dated.find((line) => line[name] !== undefined)?.[name];
    if (written === undefined) return undefined;
    const date = parsingField(`${field}.pcomment`, () =>
      parseLooseDate(written, periodContext(entryDate, 'hledger')),
    );
    if (date < earliestBookDate)
      throw invalidField(`${field}.pcomment`, 'its date must not be before the year 1400');
    return date;
  };
  const common: PostingDraft = {
    account: posting.paccount,
    kind: kindOf[posting.ptype ?? 'RegularPosting'],
    status: statusOf[posting.pstatus ?? 'Unmarked'],
    date: posting.pdate ?? dateOf('date'),
    auxDate: posting.pdate2 ?? dateOf('auxDate'),
    ...annotationsOf(`${field}.pcomment`, pcomment),
  };
  if (pamount.length > 1 && pamount.some(({ acommodity }) => acommodity === leftOut))
    throw invalidField(`${field}.pamount`, 'an amount that is left out cannot stand beside others');
  const assertion = pbalanceassertion && {
    ...amountOf(pbalanceassertion.baamount),
    sole: pbalanceassertion.batotal || undefined,
    inclusive: pbalanceassertion.bainclusive || undefined,
  };
  const parts = pamount.length === 0 ? [{ amount: { quantity: '0', commodity: '' } }] : pamount.map(pricedOf);
  return parts.map((part, index) => ({
    ...common,
    ...part,
    assertion: index === parts.length - 1 ? (assertion ?? undefined) : undefined,
  }));
}

function pricedOf(written: HledgerAmountBody): Pick<PostingDraft, 'amount' | 'price' | 'totalPrice'> {
  if (written.acommodity === leftOut) return {};
  const [amount, { aprice }] = [amountOf(written), written];
  if (!aprice) return { amount };
  const price = amountOf(aprice.contents);
  if (aprice.tag === 'UnitPrice') return { amount, price };
  // hledger 1.25 gives a sale's total price the sign of the sale, and older versions gave it none.
  return {
    amount,
    totalPrice: isNegative(amount.quantity) ? { ...price, quantity: absolute(price.quantity) } : price,
  };
}

/** It gets its style's decimals unless it needs more, since older versions padded every quantity to ten places. */
function amountOf({ acommodity, aquantity, astyle }: Omit<HledgerAmountBody, 'aprice'>): Amount {
  const { decimalMantissa, decimalPlaces } = aquantity;
  const shown = Number(astyle?.['asprecision'] ?? NaN);
  const places = Number.isInteger(shown) && shown >= 0 && shown <= stylePlacesMax ? shown : decimalPlaces;
  return {
    quantity: withPlaces(quantityOfUnits(BigInt(decimalMantissa), decimalPlaces), places),
    commodity: acommodity,
  };
}

function annotationsOf(field: string, comment = ''): Annotations {
  if (comment.trim() === '') return {};
  const lines = comment
    .trim()
    .split('\n')
    .map((line) => line.trim());
  const tags = Object.fromEntries(lines.flatMap((line) => scanComment(line, 'hledger').tags));
  const fault = checkTags(tags);
  if (fault !== undefined) throw invalidField(field, `its list of tags ${fault}`);
  return {
    note: lines.join('\n'),
    tags: Object.keys(tags).length > 0 ? tags : undefined,
    written: comment.startsWith('\n') ? { noteBelow: 'wholly' } : undefined,
  };
}
