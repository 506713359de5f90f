import { MomentParameters } from '../common/moment';
import { bookRoutes, json } from '../declare/route';
import { ListParameters } from '../records/requests';
import type { PartyAnswer, PartyPage } from './answers';
import { CustomerBody, VendorBody } from './requests';

export const partyCommands = bookRoutes('Customers and vendors', {
  createCustomer: {
    endpoint: 'POST /customers',
    permission: 'write',
    summary: 'Add a new customer',
    status: 201,
    body: CustomerBody,
    answer: json<PartyAnswer>(),
  },
  putCustomer: {
    endpoint: 'PUT /customers/:id',
    permission: 'write',
    summary: 'Add or change the customer with this id',
    body: CustomerBody,
    answer: json<PartyAnswer>(),
  },
  createVendor: {
    endpoint: 'POST /vendors',
    permission: 'write',
    summary: 'Add a new vendor',
    status: 201,
    body: VendorBody,
    answer: json<PartyAnswer>(),
  },
  putVendor: {
    endpoint: 'PUT /vendors/:id',
    permission: 'write',
    summary: 'Add or change the vendor with this id',
    body: VendorBody,
    answer: json<PartyAnswer>(),
  },
});

export const partyQueries = bookRoutes('Customers and vendors', {
  listCustomers: {
    endpoint: 'GET /customers',
    permission: 'read',
    summary: 'List customers',
    query: ListParameters,
    answer: json<PartyPage>(),
  },
  getCustomer: {
    endpoint: 'GET /customers/:id',
    permission: 'read',
    summary: 'One customer, by its id or number',
    query: MomentParameters,
    answer: json<PartyAnswer>(),
  },
  listVendors: {
    endpoint: 'GET /vendors',
    permission: 'read',
    summary: 'List vendors',
    query: ListParameters,
    answer: json<PartyPage>(),
  },
  getVendor: {
    endpoint: 'GET /vendors/:id',
    permission: 'read',
    summary: 'One vendor, by its id or number',
    query: MomentParameters,
    answer: json<PartyAnswer>(),
  },
});
