import { fillDemo, type CommandService } from '@counterfoil/command';
import type { EventStore } from '@counterfoil/event-store';

const book = 'demo';

export async function addDemoBook(eventStore: EventStore, commands: CommandService): Promise<void> {
  if ((await eventStore.head(book)) === 0) await fillDemo(commands, book, {}, { actor: 'demo' });
}
