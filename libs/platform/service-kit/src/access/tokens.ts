import { Access, everyBook, type Credential } from '@counterfoil/access';
import type { NewTokenAnswer, TokenAnswer, TokenBody, TokenList } from '@counterfoil/contract';
import type { EventStore } from '@counterfoil/event-store';
import { Inject, Injectable } from '@nestjs/common';
import { validBookName } from '../book-name';
import { invalidField, Problem } from '../problem';
import { EVENT_STORE, headOf } from './book-head';

const activeTokensMax = 1_000;
const dayMs = 24 * 3_600_000;
const lifetimeDays = { usual: 365, most: 3_660 };

/** A token belongs to an owner: its one book, or the server if it was made for several. */
@Injectable()
export class Tokens {
  constructor(
    @Inject(Access) private readonly access: Access,
    @Inject(EVENT_STORE) private readonly eventStore: EventStore,
  ) {}

  async create(owner: string, books: string[], body: TokenBody, createdBy: string): Promise<NewTokenAnswer> {
    const { name, role, requestsPerSecond } = body;
    const now = this.access.now.getTime();
    const end = body.expiresAt === undefined ? now + lifetimeDays.usual * dayMs : Date.parse(body.expiresAt);
    if (end <= now || end > now + lifetimeDays.most * dayMs)
      throw invalidField('expiresAt', 'it must be within the next ten years');
    const grants = [...new Set(books)].map((book) => ({ book, role }));
    for (const { book } of grants)
      if (book !== everyBook) await headOf(this.eventStore, validBookName(book, 'books'));
    if ((await this.list(owner)).tokens.filter(({ state }) => state === 'active').length >= activeTokensMax)
      throw new Problem(
        409,
        'too_many_tokens',
        `at most ${activeTokensMax} tokens may be active; revoke one first`,
      );
    const terms = { name, grants, requestsPerSecond, expiresAt: new Date(end).toISOString() };
    const { secret, credential } = await this.access.createToken(owner, terms, createdBy);
    return { ...this.answer(credential), token: secret };
  }

  async list(owner: string): Promise<TokenList> {
    if (owner !== everyBook) await headOf(this.eventStore, owner);
    return { tokens: (await this.access.tokens(owner)).map((token) => this.answer(token)) };
  }

  async revoke(owner: string, id: string): Promise<TokenAnswer> {
    await this.access.revoke((await this.find(owner, id)).hash);
    return this.answer(await this.find(owner, id));
  }

  private async find(owner: string, id: string): Promise<Credential> {
    const found = (await this.access.tokens(owner)).find((token) => token.id === id);
    if (found === undefined) throw new Problem(404, 'token_not_found', 'there is no token with this id here');
    return found;
  }

  private answer({ id, identity, createdAt, createdBy, expiresAt, revokedAt }: Credential): TokenAnswer {
    const { name, actor, grants, requestsPerSecond } = identity;
    const [first] = grants;
    if (first === undefined) throw new Error(`The token ${id} has no role`);
    const state =
      revokedAt !== undefined ? 'revoked' : expiresAt <= this.access.now.toISOString() ? 'expired' : 'active';
    const books = grants.map(({ book }) => book);
    return {
      id,
      name,
      role: first.role,
      books,
      actor,
      state,
      requestsPerSecond,
      createdAt,
      createdBy,
      expiresAt,
      revokedAt,
    };
  }
}
