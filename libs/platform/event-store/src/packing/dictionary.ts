/**
 * Phrases that are common in events, for packed texts to copy from. Stored logs cannot be read without these very
 * bytes, so NEVER CHANGE THEM, not even when a field is renamed. Other phrases need a new format number.
 */
export const dictionary: string = [
  '{"actor":"admin","book":"","commandEndsAt":,"data":{"action":"approve","counted":{"last":,"series":"invoice 20"},',
  '"id":"invoice-","kind":"invoice","record":{"accounts":{"cash":"Assets:Bank","control":"Assets:Receivables",',
  '"deferred":"Liabilities:Deferred Revenue"},"bookCurrency":"USD","currency":"USD","date":"20',
  '","dates":{"approved":"20","draft":"20","paid":"20"},"dueDate":"20","externalId":"","gross":"',
  '","held":[{"account":"Income:Sales","value":"-"},{"account":"Liabilities:Output Tax","value":"-',
  '"},{"account":"Assets:Receivables","value":""},{"account":"Assets:Bank","value":"',
  '"}],"history":[{"action":"approve","after":,"date":"20","entries":["00000000-"],"open":"',
  '","taxes":[{"base":"","code":"VAT","tax":""}]},{"action":"pay","by":"payment-","byNumber":"PAY-20',
  '"}],"id":"invoice-","isStated":true,"issued":{"book":{"currency":"USD","method":"accrual"},"party":{"id":"',
  '","name":"","number":"C-0000000"}},"lines":[{"account":"Income:Sales","description":"","item":"","net":"',
  '","price":"","quantity":"1","taxCodes":["VAT"],"taxes":[{"account":"Liabilities:Output Tax","amount":"',
  '","code":"VAT","percent":"20"}]}],"method":"accrual","movements":[],"net":"","number":"I-20-0000000',
  '","open":"0.00","paid":"0.00","party":"customer-","partyName":"","progress":"1","rate":"1","settlements":[{',
  '"account":"Assets:Bank","allocation":0,"amount":"","shares":["","type":"payment"}],"side":"sale","state":"paid",',
  '"tax":"","terms":"net-30"}},"id":"00000000-","idempotency":{"from":,"key":"","request":""},"position":',
  ',"previousHash":"","recordedAt":"20Z","type":"RecordChanged","version":1,"hash":"',
  '"settlements":[],"side":"sale","source":"","state":"approved","tax":"","terms":"on-receipt","messageId":"',

  ',"data":{"action":"create","counted":{"last":,"series":"payment 20"},"id":"payment-","kind":"payment","record":',
  '{"account":"Assets:Bank","allocations":[{"amount":"","document":"invoice-","isDirect":true,"number":"I-20',
  '"}],"amount":"","creditsAccount":"Liabilities:Customer Credits","currency":"USD","date":"20',
  '","dates":{"posted":"20"},"entries":["00000000-"],"held":[],"history":[{"action":"create","date":"20',
  '","entries":[],"open":"0.00"}],"id":"payment-","number":"PAY-20","rate":"1","refunds":[],"side":"sale",',
  '"state":"posted","unapplied":"0.00","unappliedValue":"0.00","value":"',

  ',"data":{"code":"I-20","description":"Invoice I-20","description":"Payment of I-20","payment":"payment-',
  '","postings":[{"account":"Assets:Receivables","amount":{"commodity":"USD","quantity":"-"}},{"account":"Income:Sales",',
  '"amount":{"commodity":"EUR","quantity":""}}],"subLedger":"invoice-Z","type":"EntryPosted","version":1,"hash":"',

  '"id":"bill-","kind":"bill","control":"Liabilities:Payables","deferred":"Assets:Prepayments","Assets:Input Tax",',
  '"account":"Expenses:General","party":"vendor-","number":"B-20","reference":"","side":"purchase","Assets:Advances to Vendors",',
  '"bookCurrency":"EUR","currency":"EUR","bookCurrency":"GBP","currency":"GBP","method":"cash","strict":true,',
  '"postalAddress":{"city":"","country":"","postalCode":"","street":""},"email":"","taxId":"","fiscalYearStart":',
  '"stock":{"cogsAccount":"Cost of Sales:Goods Sold","cost":"","inventoryAccount":"Assets:Inventory"},',
  '"warehouse":"","unit":"","discountPercent":"","isConsequence":true,"notes":"","attachments":["',
  '"kind":"credit-note","kind":"stock-movement","kind":"statement-line","kind":"receipt","kind":"order",',
  '"kind":"hold","expiresAt":"20","state":"draft","state":"open","traceparent":"00-',
].join('');
