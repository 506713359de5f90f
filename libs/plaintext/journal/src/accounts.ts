import { accountDepth, accountDepthMax, accountLengthMax, isSameOrUnder } from '@counterfoil/ledger';
import type { AccountAttributes, Dialect } from '@counterfoil/ledger';
import { InputError, Pattern, quoted } from '@counterfoil/text';
import type { ReadSettings } from './settings';

type Alias = { from: string; to: string } | { from: Pattern; to: string };

export function splitAlias(text: string): [from: string, to: string] {
  const [, from, to] = /^(\/.*?(?<!\\)\/|[^=]+?)\s*=\s*(.*)$/.exec(text) ?? [];
  if (from === undefined || to === undefined) throw new InputError('an alias is written as OLD = NEW');
  return [from, to];
}

/** Turns an account name as written into the account that is meant. */
export class AccountNames {
  readonly declared = new Map<string, AccountAttributes>();
  /** The open `apply account` directives, outermost first. */
  private parents: string[] = [];
  /** Newest first, the order in which they are tried. */
  private aliases: Alias[] = [];
  /** Also makes every use of a name share one string. */
  private readonly resolved = new Map<string, string>();

  constructor(
    private readonly dialect: Dialect,
    private readonly settings: ReadSettings,
  ) {}

  resolve(written: string): string {
    let account = this.resolved.get(written);
    if (account === undefined) {
      account = this.dialect === 'ledger' ? this.resolveAsLedger(written) : this.resolveAsHledger(written);
      if (account.length > accountLengthMax || accountDepth(account) > accountDepthMax) {
        throw new InputError(
          `an account may have at most ${accountLengthMax} characters and ${accountDepthMax} levels`,
        );
      }
      if (account === '' && !this.settings.isForReport)
        throw new InputError(`the account ${quoted(written)} has no name`);
      this.resolved.set(written, account);
    }
    return account;
  }

  underParents(account: string): string {
    const { masterAccount } = this.settings;
    return [...(masterAccount ? [masterAccount] : []), ...this.parents, account].join(':');
  }

  addAlias(from: string, to: string): void {
    if (from === to && this.dialect === 'ledger')
      throw new InputError(`${quoted(from)} cannot be an alias of itself`);
    const source = /^\/(.*)\/$/.exec(from)?.[1];
    const alias = source === undefined ? { from, to } : { from: new Pattern(source), to };
    this.change(this.parents, [alias, ...this.aliases]);
  }

  /** Aliases from a command line apply in the order given, after a journal's own. */
  addRenamings(renamings: string[]): this {
    for (const text of renamings.toReversed()) this.addAlias(...splitAlias(text));
    return this;
  }

  clearAliases(): void {
    this.change(this.parents, []);
  }

  pushParent(parent: string): void {
    this.change([...this.parents, parent], this.aliases);
  }

  popParent(): void {
    this.change(this.parents.slice(0, -1), this.aliases);
  }

  /** Returns what undoes an included file's directives. Ledger's aliases outlive their file. */
  enterFile(): () => void {
    const { parents, aliases } = this;
    return () => this.change(parents, this.dialect === 'ledger' ? this.aliases : aliases);
  }

  private change(parents: string[], aliases: Alias[]): void {
    this.parents = parents;
    this.aliases = aliases;
    this.resolved.clear();
  }

  /** An alias applies to the whole name or to its first part, and only one does unless they are recursive. */
  private resolveAsLedger(written: string): string {
    const used = new Set<Alias>();
    let account = written;
    while (
      this.settings.aliases === 'recursive' ||
      (this.settings.aliases === undefined && used.size === 0)
    ) {
      const prefix = [account, account.split(':', 1)[0]].find((name) =>
        this.aliases.some(({ from }) => from === name),
      );
      const alias = this.aliases.find(({ from }) => from === prefix);
      if (alias === undefined || prefix === undefined) break;
      if (used.has(alias)) throw new InputError(`the aliases of ${quoted(written)} go round in a circle`);
      used.add(alias);
      account = alias.to + account.slice(prefix.length);
    }
    return used.size > 0 ? account : this.underParents(written);
  }

  /** Every alias applies, each to the result of the one before. */
  private resolveAsHledger(written: string): string {
    return this.aliases.reduce((account, { from, to }) => {
      if (account.length > accountLengthMax) return account;
      if (from instanceof Pattern) return from.replaceAll(account, to);
      return isSameOrUnder(account, from) ? to + account.slice(from.length) : account;
    }, this.underParents(written));
  }
}
