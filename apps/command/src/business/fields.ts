export * from '@counterfoil/contract';
export { documentLinesMax } from '@counterfoil/records';
