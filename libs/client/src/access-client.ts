import { BookCalls } from './book-calls';

export class AccessClient extends BookCalls {}
