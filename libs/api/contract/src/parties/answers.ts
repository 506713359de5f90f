import type { Presented } from '@counterfoil/business';
import type { Party } from '@counterfoil/parties';
import type { Positioned } from '../common/answers';
import type { RecordPage } from '../records/answers';

export type PartyRecord = Presented<Party>;
export type PartyAnswer = PartyRecord & Positioned;
export type PartyPage = RecordPage<PartyRecord>;
