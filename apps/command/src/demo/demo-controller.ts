import { BookController, BookName, DateField, ValidBody, WholeField } from '@counterfoil/service-kit';
import { Inject, Post, Req } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { DecimalField, maybe } from '../business/fields';
import { CommandService } from '../command-service';
import { positionSchema, senderOf, WriteRoute } from '../http/write-route';
import { demoDaysMax, fillDemo } from './fill-demo';

const demoDocumentsMax = 1_000;

class DemoBody {
  @DateField(maybe('By default fourteen months ago')) start?: string;
  @WholeField(1, demoDaysMax, maybe('By default up to today')) days?: number;
  @DecimalField(maybe('What the owners pay in')) capital?: string;
  @WholeField(0, demoDocumentsMax, maybe('How many sales, purchases and contracts')) documents?: number;
  @WholeField(0, Number.MAX_SAFE_INTEGER, maybe('Equal inputs give equal books')) seed?: number;
  @DateField(maybe('Lock the days up to this one')) lockThrough?: string;
}

@BookController('Books')
export class DemoController {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Post('demo')
  @WriteRoute(201, 'Fill a book that has no entries with a made-up company', positionSchema)
  async fill(
    @BookName() book: string,
    @ValidBody(DemoBody) body: DemoBody,
    @Req() request: FastifyRequest,
  ): Promise<{ position: number }> {
    return { position: await fillDemo(this.commands, book, body, senderOf(request)) };
  }
}
