/**
 * An event's id is a version 8 UUID whose first 48 bits are its position, and the rest random. An entry is
 * found by its id without an index, on any store, and an id from another book finds nothing.
 */
import { randomUUID } from 'node:crypto';

export function newEventId(position: number): string {
  const digits = position.toString(16).padStart(12, '0');
  return `${digits.slice(0, 8)}-${digits.slice(8)}-8${randomUUID().slice(15)}`;
}

/** Where the event with this id would be. */
export function positionOfId(id: string): number | undefined {
  const match = /^([0-9a-f]{8})-([0-9a-f]{4})-8[0-9a-f]{3}-[0-9a-f]{4}-[0-9a-f]{12}$/.exec(id);
  return (match && parseInt(`${match[1]}${match[2]}`, 16)) || undefined;
}
