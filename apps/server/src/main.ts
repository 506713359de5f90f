/** Runs by itself as dist/server.js. `counterfoil serve` reads the same flags, and calls `serve`. */
import { reportFailure } from '@counterfoil/runtime';
import { Command } from 'commander';
import { serve } from './serve';
import { withServeOptions } from './settings';

export { serve };

if (require.main === module) withServeOptions(new Command()).action(serve).parseAsync().catch(reportFailure);
