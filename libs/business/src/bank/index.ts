import type { RecordedEvent } from '@counterfoil/ledger';
import type { Listing, RecordKind } from '../records/kind';

export const bankKinds: RecordKind[] = [];
export const bankListings: (event: RecordedEvent) => Listing[] = () => [];
