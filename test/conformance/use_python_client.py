"""Keeps a small book through the generated client, and prints what it reads back."""

import datetime
import json
import sys

from books import AuthenticatedClient, models
from books.api.books import put_book
from books.api.customers_and_vendors import create_customer
from books.api.invoicing import create_invoice, get_invoice
from books.api.receivables_and_payables import get_aging, get_customer_statement
from books.api.statements import get_financial_statement

url, token = sys.argv[1:]
client = AuthenticatedClient(base_url=url, token=token)
book = "studio"

put_book.sync(book, client=client, body=models.BookBody.from_dict({"currency": "EUR", "method": "accrual"}))
customer = create_customer.sync(book, client=client, body=models.CustomerBody(name="Harbour Cafe"))
posted = create_invoice.sync(
    book,
    client=client,
    idempotency_key="first",
    body=models.TradeBody(
        party=customer.id,
        date=datetime.date(2025, 3, 1),
        terms="net-30",
        lines=[models.LineBody(description="Design", quantity="2", price="150.00")],
        approve=True,
    ),
)
assert isinstance(posted, models.TradeAnswer), posted

after = {"client": client, "min_position": str(posted.position)}
invoice = get_invoice.sync(book, posted.number, **after)
[owing] = get_aging.sync(book, date=datetime.date(2025, 4, 30), **after).parties
[statement] = get_customer_statement.sync(book, customer.id, period="2025", **after).statements
income = get_financial_statement.sync(book, models.GetFinancialStatementKind.INCOME, period="2025", **after)

read = {
    "invoice": {
        "state": invoice.state.value,
        "gross": invoice.gross,
        "dueDate": invoice.due_date.isoformat(),
        "lines": [line.net for line in invoice.lines],
    },
    "aging": {"name": owing.name, "balance": owing.balance},
    "customerStatement": statement.closing,
    "netIncome": income.totals["netIncome"].quantity,
}
print(json.dumps(read))
