import { BookCalls } from './book-calls';

export class BankClient extends BookCalls {}
