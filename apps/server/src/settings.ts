/** The server's flags. The variables for access and webhooks are those of a cluster: see `readAccessSettings`. */
import { InvalidArgumentError, Option, type Command } from 'commander';

export interface ServeOptions {
  data?: string;
  port: number;
  host: string;
  demo?: boolean;
}

export function withServeOptions(command: Command): Command {
  return command
    .description('run all services in this process')
    .option('--data <dir>', 'where the books are kept (default: ~/.local/share/counterfoil)')
    .addOption(
      new Option('--port <n>', 'the port; 0 picks a free one')
        .default(4680)
        .env('COUNTERFOIL_PORT')
        .argParser(parsePort),
    )
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('--demo', 'add a book named "demo" if there is none');
}

export function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError('A port is a number from 0 to 65535.');
  return Number(text);
}
