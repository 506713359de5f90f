import { UserError } from './failure';

/** Turns a failure to listen into a plain message. `setting` is what chooses the port. */
export function explainListening(error: unknown, host: string, port: number, setting: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === 'EADDRINUSE')
    return new UserError(`port ${port} on ${host} is already in use; choose another with ${setting}`);
  if (syscall === 'listen' || syscall === 'getaddrinfo')
    return new UserError(`cannot listen on ${host} port ${port}: ${message}`);
  return error;
}
