export * from './archive';
export * from './file-kind';
export * from './xml-values';
export * from './xml';
