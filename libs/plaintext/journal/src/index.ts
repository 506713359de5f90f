/**
 * A journal is a book kept as text, in Ledger's or hledger's syntax. This library reads one, with the files
 * that it includes, into the ledger's entries, and prints entries back. It also reads CSV through hledger's
 * rules files. The caller supplies the files, and a fault names its file and line.
 */
export { Commodities } from './commodities';
export { scanComment } from './comments';
export * from './files';
export * from './journal';
export * from './journal-error';
export * from './print';
export * from './read';
export * from './settings';
export * from './source-text';
export { AccountNames } from './accounts';
export * from './auto-postings';
export * from './formats/format';
export * from './foreseen';
export * from './formats/table';
export { assigns, encodingNamedBy, readRules } from './formats/csv-rules';
export { needsTimeZone, noTimeZoneWarning } from './formats/csv-dates';
export { dataFileOf } from './formats/csv-source';
export { conversionTag, isMatchedConversion, matchConversions } from './conversions';
