export const usualTerms = ['on-receipt', 'net-14', 'net-30', 'net-60', 'net-90'];
