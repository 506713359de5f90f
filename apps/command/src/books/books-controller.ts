import { bookCommands as routes, checkText, type Positioned } from '@counterfoil/contract';
import { findAccountFault, type Command } from '@counterfoil/ledger';
import { demand, invalidField, Route, Valid, type Input, type Serves } from '@counterfoil/service-kit';
import { Controller, Inject } from '@nestjs/common';
import { CommandService } from '../command-service';
import { senderOf } from '../sender';
import { fillDemo } from '../demo/fill-demo';
import { toAmount } from '../entries/from-bodies';

@Controller()
export class BooksController implements Serves<typeof routes> {
  constructor(@Inject(CommandService) private readonly commands: CommandService) {}

  @Route(routes.putBook)
  async putBook(
    @Valid() { book, body: settings, request, reply }: Input<typeof routes.putBook>,
  ): Promise<Positioned> {
    if (settings.parent) demand(request, 'administer', settings.parent, 'the parent book');
    const logoFault = settings.logo && (await import('./logo')).findLogoFault(settings.logo);
    if (logoFault) throw invalidField('logo', logoFault);
    const command: Command = { type: 'OpenBook', settings };
    const { position, events } = await this.commands.execute(book, command, senderOf(request));
    if (events[0]?.type === 'BookOpened') void reply.status(201);
    return { position };
  }

  @Route(routes.putAccount)
  async putAccount(
    @Valid() { book, account, body, request }: Input<typeof routes.putAccount>,
  ): Promise<Positioned> {
    const fault = checkText(findAccountFault)(account);
    if (fault !== undefined) throw invalidField('account', fault);
    const attributes = { ...body };
    for (const limit of ['floor', 'ceiling', 'subaccountFloor', 'subaccountCeiling'] as const)
      attributes[limit] &&= toAmount(attributes[limit]);
    const command: Command = { type: 'DeclareAccount', account, attributes };
    const { position } = await this.commands.execute(book, command, senderOf(request));
    return { position };
  }

  @Route(routes.fillDemo)
  async fillDemo(@Valid() { book, body, request }: Input<typeof routes.fillDemo>): Promise<Positioned> {
    return { position: await fillDemo(this.commands, book, body, senderOf(request)) };
  }
}
