import type { BookView } from './book-view';

export class AuditQueries {
  constructor(protected readonly view: BookView) {}
}
