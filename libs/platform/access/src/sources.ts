import { everyBook } from './roles';

/** A book that the inbox topic's messages with this CloudEvents `source` may write to. */
export interface SourceGrant {
  source: string;
  book: string;
}

/** From `SOURCE=BOOK`. A source is a URI, and may itself hold "=". */
export function parseSourceGrant(text: string): SourceGrant | undefined {
  const [, source, book] = /^(.+)=(\*|[A-Za-z0-9][\w.-]{0,99})$/.exec(text) ?? [];
  return source === undefined || book === undefined ? undefined : { source, book };
}

/** Without grants, every source may write to every book. */
export function sourceMayWrite(grants: SourceGrant[] | undefined, source: string, book: string): boolean {
  return grants?.some((grant) => grant.source === source && [book, everyBook].includes(grant.book)) ?? true;
}
