import type { Command } from 'commander';

export function addAuditCommands(counterfoil: Command): void {
  counterfoil
    .command('verify')
    .description('check the hash chain of an exported log; needs no server')
    .argument('<file>', 'the output of "export --format events", or "-" for standard input')
    .action(async (file: string) => (await import('./commands/verify')).verify(file));
}
