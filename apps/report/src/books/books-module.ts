import { Module } from '@nestjs/common';
import { BookListController } from './book-list-controller';
import { BooksController } from './books-controller';

@Module({ controllers: [BookListController, BooksController] })
export class BooksModule {}
