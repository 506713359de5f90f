import { BookCalls } from './book-calls';

export class AuditClient extends BookCalls {}
