import { splitMatchAndOverlap } from '../support/bank-scenarios';
import { useCluster } from './support/cluster';

const cluster = useCluster();

it('stages, splits, matches and reconciles statements', async () =>
  splitMatchAndOverlap(await cluster.openBook()));
