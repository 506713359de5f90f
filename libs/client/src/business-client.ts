import { BookCalls } from './book-calls';

export class BusinessClient extends BookCalls {}
