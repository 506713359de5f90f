export * from './asyncapi';
export * from './broker';
export * from './cloud-event';
export * from './messages';
export * from './stores';
export * from './refused-messages';
