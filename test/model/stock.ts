/** The rules for stock documents. */
import { arrive } from './added-costs';
import { need, number, round } from './arithmetic';
import { newOther, undoOther } from './entries';

function stockDocument(book, { type, lines: [line] }) {
  const record = newOther(book);
  const { item, warehouse = 'main', toWarehouse, unitCost } = line;
  const quantity = BigInt(line.quantity);
  const move = (place, movement) =>
    record.movements.push(book.moveGoods({ item, warehouse: place }, movement));
  if (type === 'receipt') {
    const cost = () => round(quantity * number(unitCost), book.home);
    record.movements.push(arrive(book, record, line, { quantity, cost }));
  } else if (type === 'issue') move(warehouse, { quantity: -quantity });
  else if (type === 'count') {
    need(book.onHand(item) > 0n, 'an average to count at');
    move(warehouse, { quantity: quantity - book.onHand(item, warehouse) });
  } else {
    need(toWarehouse !== warehouse, 'two warehouses');
    move(warehouse, { quantity: -quantity, isTransfer: true });
    move(toWarehouse, { quantity, isTransfer: true });
  }
}

export const stockRules = { 'stock-documents': stockDocument, 'stock-documents void': undoOther };
