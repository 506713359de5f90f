export const cloudEvent = (id, data, type = 'counterfoil.entry') => ({
  specversion: '1.0',
  source: 'erp',
  id,
  type,
  data,
});
