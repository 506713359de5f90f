import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { scratchFolder } from './scratch';

export const program = resolve(__dirname, '../../dist/counterfoil.js');

/** The built program as a user with a home folder of their own would run it. */
export function useProgram() {
  const home = scratchFolder();
  const environment = { PATH: process.env.PATH, HOME: home, LANG: 'C.UTF-8' };
  const children = new Set();
  afterAll(() => Promise.all([...children].map((child) => (child.kill('SIGKILL'), once(child, 'close')))));

  function launch(command, args, { env = {}, input = '', cwd = home } = {}) {
    const child = spawn(command, args, { cwd, env: { ...environment, ...env } });
    const output = { stdout: '', stderr: '' };
    children.add(child);
    for (const name of ['stdout', 'stderr'])
      child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
    child.stdin.on('error', () => undefined).end(input);
    const ended = once(child, 'close').then(([status]) => (children.delete(child), { status, ...output }));
    return { child, output, ended };
  }

  const run = (args, options?) => launch(process.execPath, [program, ...args], options).ended;

  async function serve(args = [], env = {}) {
    const { child, output, ended } = launch(process.execPath, [program, 'serve', '--port', '0', ...args], {
      env,
    });
    const url = await new Promise((resolveUrl, reject) => {
      child.stdout.on(
        'data',
        () =>
          /listening on (\S+)\n/.test(output.stdout) &&
          resolveUrl(/listening on (\S+)/.exec(output.stdout)[1]),
      );
      void ended.then(({ stderr }) => reject(new Error(stderr)));
    });
    return { url, output, stop: (signal = 'SIGTERM') => (child.kill(signal), ended) };
  }

  return { home, run, serve, launch };
}
