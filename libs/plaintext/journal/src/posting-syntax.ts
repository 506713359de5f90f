/** One posting line: `[*] ACCOUNT  [AMOUNT] [{LOT}] [@ PRICE] [= BALANCE] [; COMMENT]`. */
import { evaluate, scanBracketed, toHolding } from '@counterfoil/expressions';
import type { Assertion, PostingDraft, Status } from '@counterfoil/ledger';
import { absolute, divide, isNegative, isZero, scaleAmount, type Amount, type Lot } from '@counterfoil/money';
import { InputError, quoted } from '@counterfoil/text';
import type { AmountUse } from './commodities';
import type { Context, PostingTemplate } from './context';
import type { SwapLot } from './swaps';

export interface ParsedPosting extends PostingTemplate {
  /** All that follows the semicolon. */
  comment?: string;
  swappedFor?: SwapLot;
}

export function statusOfMark(mark: string | undefined): Status | undefined {
  if (mark === '*') return 'cleared';
  return mark === '!' ? 'pending' : undefined;
}

/**
 * `inRule` keeps an amount expression unevaluated, for the posting that the rule will match. The amount of a
 * goal, in one of hledger's periodic transactions, keeps its own style and teaches none.
 */
export function parsePosting(line: string, context: Context, inRule = false, isGoal = false): ParsedPosting {
  const status = statusOfMark(line[0]);
  const text = status === undefined ? line : line.slice(1).trimStart();
  if (status !== undefined && text.startsWith(';') && context.dialect === 'ledger')
    throw new InputError('an account is missing after the mark');
  const gap = text.search(/\t|[ \u00a0]\s/);
  const name = gap < 0 ? text : text.slice(0, gap);
  const amount =
    gap < 0 || inRule || isGoal || status !== undefined
      ? undefined
      : context.commodities.scanFamiliar(text, gap, 'posting');
  if (amount !== undefined && !'([<'.includes(name.charAt(0)))
    return { draft: { account: context.accounts.resolve(name), amount } };
  const draft = accountOf(name, context);
  if (status !== undefined) draft.status = status;
  return gap < 0 ? { draft } : new AmountsParser(text, gap, context).parse(draft, inRule, isGoal);
}

/** Reads an amount that fills the text, as in a directive. */
export function parseWholeAmount(text: string, context: Context, use: AmountUse): Amount {
  const written = context.commodities.scan(text, 0, use);
  // Ledger passes over what follows a gap.
  const rest = context.dialect === 'ledger' ? /^(\s*(;|$)|\t|\s\s)/ : /^\s*(;|$)/;
  if (written === undefined || !rest.test(text.slice(written.end))) {
    throw new InputError(`${quoted(text)} is not an amount`);
  }
  return written.amount;
}

/** Adds to the draft what would follow its account on a posting's line. */
export function parseAmounts(text: string, draft: PostingDraft, context: Context): PostingDraft {
  return new AmountsParser(text, 0, context).parse(draft, false).draft;
}

export function accountOf(written: string, context: Context): PostingDraft {
  const brackets = '([<'.includes(written.charAt(0)) ? written.charAt(0) + written.slice(-1) : '';
  if (brackets !== '()' && brackets !== '[]' && (brackets !== '<>' || context.dialect !== 'ledger')) {
    return { account: context.accounts.resolve(written) };
  }
  const account = context.accounts.resolve(written.slice(1, -1).trim());
  if (brackets !== '<>') return { account, kind: brackets === '()' ? 'virtual' : 'balanced-virtual' };
  const draft = { account };
  context.deferred.add(draft);
  return draft;
}

class AmountsParser {
  private readonly isLedger: boolean;
  /** The posting's amount in the unit that it was written in. */
  private asWritten: Amount | undefined;
  private swappedFor: SwapLot | undefined;

  constructor(
    private readonly text: string,
    private offset: number,
    private readonly context: Context,
  ) {
    this.isLedger = context.dialect === 'ledger';
  }

  parse(draft: PostingDraft, inRule: boolean, isGoal = false): ParsedPosting {
    const parsed: ParsedPosting = { draft };
    if (inRule) this.templateAmount(parsed);
    else if (this.hasAmount()) {
      const start = this.offset;
      draft.amount = this.amount(isGoal ? 'price' : 'posting');
      const isOwnStyle =
        isGoal && (draft.amount.commodity === '' || this.text.includes(draft.amount.commodity, start));
      if (isOwnStyle || this.text[start] === '(')
        draft.written = { amount: this.text.slice(start, this.offset) };
    }
    if (this.peek() !== '' && (draft.amount ?? parsed.expression) !== undefined) this.lotAndPrice(draft);
    if (this.swappedFor !== undefined) parsed.swappedFor = this.swappedFor;
    this.keepCostOfLargerUnit(draft);
    if (this.peek() === '=') draft.assertion = this.assertion(draft);
    if (this.peek() === ';') parsed.comment = this.text.slice(this.offset + 1);
    else if (this.peek() !== '') {
      throw new InputError(`${quoted(this.text.slice(this.offset))} is unexpected after the amount`);
    }
    return parsed;
  }

  /** `40h @ $100` is kept in seconds, so its price for an hour becomes one for a second, and an exact total. */
  private keepCostOfLargerUnit(draft: PostingDraft): void {
    const { asWritten } = this;
    if (
      asWritten === undefined ||
      asWritten.commodity === draft.amount?.commodity ||
      draft.price === undefined
    )
      return;
    const lotPrice = draft.lot?.price?.commodity === draft.price.commodity ? draft.lot.price : undefined;
    draft.totalPrice = scaleAmount(lotPrice ?? draft.price, absolute(asWritten.quantity));
    if (draft.amount && !isZero(draft.amount.quantity)) draft.price = perUnit(draft.totalPrice, draft);
    delete draft.lot;
  }

  private templateAmount(parsed: ParsedPosting): void {
    if (!this.hasAmount()) return;
    if (this.isLedger && this.peek() === '(') {
      const { expression, end } = scanBracketed(this.text, this.offset, this.context.syntax('posting'));
      parsed.expression = expression;
      this.offset = end;
      return;
    }
    parsed.isFactor = !this.isLedger && this.take(/\*/y) !== null;
    const { commodities } = this.context;
    const { forBareNumbers } = commodities;
    if (parsed.isFactor) commodities.forBareNumbers = undefined;
    parsed.draft.amount = this.amount(this.isLedger ? 'posting' : 'price');
    commodities.forBareNumbers = forBareNumbers;
  }

  private lotAndPrice(draft: PostingDraft): void {
    for (;;) {
      const price = (draft.price ?? draft.totalPrice) ? null : this.take(/(@@?)|\((@@?)\)/y);
      if (price !== null) this.price(draft, price[1] ?? price[2] ?? '', price[2] !== undefined);
      else {
        const detail = this.lotDetail(draft);
        if (detail === undefined) return;
        if (Object.keys(detail).length > 0) draft.lot = { ...draft.lot, ...detail };
      }
    }
  }

  private price(draft: PostingDraft, sign: string, isBracketed: boolean): void {
    const isFixed = this.isLedger && this.take(/=/y) !== null;
    let price = this.amount('price');
    if (this.isLedger && this.peek() === '{' && draft.lot?.price)
      price = this.swapPrice(price, draft.lot.price);
    if (this.isLedger && isNegative(price.quantity)) throw new InputError('a price cannot be negative');
    if (this.isLedger && price.commodity === draft.amount?.commodity) {
      throw new InputError('a commodity cannot be priced in itself');
    }
    if (sign === '@') draft.price = price;
    else draft.totalPrice = price;
    if (isBracketed && this.isLedger) draft.offMarket = true;
    if (isFixed)
      draft.lot = { price: sign === '@' ? price : perUnit(price, draft), ...draft.lot, fixed: true };
  }

  /** A price in a lot of something else is taken in the money that both lots were bought with. */
  private swapPrice(price: Amount, ownCost: Amount): Amount {
    let lot: Lot = {};
    for (let detail; (detail = this.lotDetail({ account: '', amount: price }));) lot = { ...lot, ...detail };
    if (lot.price?.commodity !== ownCost.commodity) return price;
    this.swappedFor = { commodity: price.commodity, price: lot.price };
    return scaleAmount(lot.price, price.quantity);
  }

  private lotDetail(draft: PostingDraft): Lot | undefined {
    const open = this.take(/(\{\{?)\s*(=?)/y);
    if (open !== null) {
      const isTotal = open[1] === '{{';
      const price = this.amount('price');
      if (this.take(isTotal ? /\}\}/y : /\}/y) === null)
        throw new InputError("the lot's price lacks its closing brace");
      const lot: Lot = { price: isTotal ? perUnit(price, draft) : price };
      return open[2] === '=' ? { ...lot, fixed: true } : lot;
    }
    const date = this.take(/\[([^\]]*)\]/y)?.[1];
    if (date !== undefined) return { date: this.context.date(date.trim()) };
    if (this.isLedger && this.text.startsWith('((', this.offset)) {
      const start = this.offset;
      this.offset = scanBracketed(this.text, start, this.context.syntax('price')).end;
      return { valuation: this.text.slice(start + 2, this.offset - 2) };
    }
    // hledger passes over a valuation expression.
    if (this.take(/\(\(.*?\)\)+/y) !== null) return {};
    const note = this.take(/\(([^@)][^)]*)\)/y)?.[1];
    return note === undefined ? undefined : { note };
  }

  private assertion(draft: PostingDraft): Assertion {
    const sign = this.take(this.isLedger ? /=/y : /==?\*?/y)?.[0] ?? '';
    const assertion: Assertion = {
      ...this.amount(!this.isLedger && draft.amount === undefined ? 'posting' : 'price'),
    };
    if (sign.startsWith('==')) assertion.sole = true;
    if (sign.endsWith('*')) assertion.inclusive = true;
    // An assignment's price goes to the amount that it yields; an assertion's means nothing.
    if (this.isLedger) return assertion;
    const start = this.offset;
    this.lotAndPrice(draft.amount === undefined ? draft : { account: draft.account });
    const price = draft.amount === undefined ? '' : this.text.slice(start, this.offset).trim();
    if (price.startsWith('@'))
      draft.written = { ...draft.written, assertionPrice: price.replace(/\s+/g, ' ') };
    return assertion;
  }

  private amount(use: AmountUse): Amount {
    if (this.peek() === '(' && this.isLedger) {
      const { expression, end } = scanBracketed(this.text, this.offset, this.context.syntax(use));
      this.offset = end;
      const { quantity, commodity } = toHolding(
        evaluate(expression, { environment: this.context.environment }),
      );
      return { quantity, commodity };
    }
    const written = this.context.commodities.scanAsWritten(this.text, this.offset, use);
    if (written === undefined) {
      const rest = this.text.slice(this.offset);
      throw new InputError(
        rest === '' ? 'an amount is missing at the end' : `${quoted(rest)} is not an amount`,
      );
    }
    this.offset = written.end;
    if (use === 'posting') this.asWritten = written.amount;
    return this.context.commodities.reduced(written).amount;
  }

  private hasAmount(): boolean {
    return !['', ';', '='].includes(this.peek());
  }

  private peek(): string {
    while (' \t\u00a0'.includes(this.text[this.offset] ?? '.')) this.offset++;
    return this.text.charAt(this.offset);
  }

  private take(token: RegExp): RegExpExecArray | null {
    this.peek();
    token.lastIndex = this.offset;
    const match = token.exec(this.text);
    if (match !== null) this.offset += match[0].length;
    return match;
  }
}

function perUnit(total: Amount, { amount }: PostingDraft): Amount {
  if (amount === undefined || isZero(amount.quantity))
    throw new InputError('a total price needs an amount to divide by');
  return { quantity: divide(total.quantity, absolute(amount.quantity)), commodity: total.commodity };
}
