/**
 * Items and their movements in and out of warehouses. Stock is valued at a moving average cost for each item,
 * in date order, and no movement may take a quantity below zero on any day.
 */
export * from './costing';
export * from './items';
export * from './ledgers';
export * from './misvalued';
export * from './stock-commands';
export * from './stock-document';
export * from './stock-lines';
export * from './stock-reports';
export * from './stock-run';
