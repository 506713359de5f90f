/** A data folder without a server, for the commands that rebuild, restore or migrate one. */
export { filesIn } from './data-folder';
export * from './folder-log';
export * from './projectors';
