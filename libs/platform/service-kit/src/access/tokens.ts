import { Access, everyBook, type Credential } from '@counterfoil/access';
import { isIsoDate } from '@counterfoil/calendar';
import { accessRoles, type AccessRole, type NewTokenAnswer, type TokenAnswer } from '@counterfoil/client';
import type { EventStore } from '@counterfoil/event-store';
import { Inject, Injectable } from '@nestjs/common';
import { validBookName } from '../book-route';
import { checkText, ChoiceField, Field, TextField, WholeField } from '@counterfoil/contract';
import { invalidField, Problem } from '../problem';
import { EVENT_STORE, headOf, TextListField, timeSchema } from './side-routes';

const activeTokensMax = 1_000;
const booksMax = 1_000;
const dayMs = 24 * 3_600_000;
const lifetimeDays = { usual: 365, most: 3_660 };

const checkName = (name: string): string | undefined =>
  /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._@'-]*$/u.test(name)
    ? undefined
    : `must start with a letter or digit, and may go on with spaces and . _ @ ' -`;

const checkTime = (text: string): string | undefined =>
  /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/.test(text) &&
  isIsoDate(text.slice(0, 10)) &&
  !Number.isNaN(Date.parse(text))
    ? undefined
    : 'must be a date, or a time with its zone such as 2027-01-31T18:00:00Z';

export class TokenBody {
  @TextField(checkName, { lengthMax: 100, example: 'erp', description: 'Part of the actor of its events' })
  name!: string;
  @ChoiceField(accessRoles) role!: AccessRole;
  @Field(timeSchema, checkText(checkTime), { optional: true, description: 'By default a year from now' })
  expiresAt?: string;
  @WholeField(1, 1_000_000, { optional: true, description: "A limit below the server's own" })
  requestsPerSecond?: number;
}

export class ServerTokenBody extends TokenBody {
  @TextListField(booksMax, () => undefined, { example: ['*'], description: 'The books, or "*" for all' })
  books!: string[];
}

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
    const wish = { name, grants, requestsPerSecond, expiresAt: new Date(end).toISOString() };
    const { secret, credential } = await this.access.createToken(owner, wish, createdBy);
    return { ...this.answer(credential), token: secret };
  }

  async list(owner: string): Promise<{ tokens: TokenAnswer[] }> {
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
