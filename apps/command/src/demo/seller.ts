import type { PostalAddress, SellerDetails } from '@counterfoil/ledger';

export const inRiverside = (street: string): PostalAddress => ({
  street,
  city: 'Riverside',
  region: 'OR',
  postalCode: '97000',
  country: 'US',
});

/** A sprocket with spokes, as a PNG. */
const logo = `
  iVBORw0KGgoAAAANSUhEUgAAAJAAAACQCAIAAABoJHXvAAAFQ0lEQVR42u2d4XHkMAiF1cmVdpVcDSklHaS13I+d2cnsxjZCD3jIz+
  OfiRb4hCwDRuNbV6tryAQCln19fH79+fvv8v74/BIwARMwAesI7MGgChgz3cHsK4XAaP1ykHD61ehGY2GBHUlCQm5QuRTEJ47uZJF2
  A2Z0i3xg5PuXwUzLbhoUMLhg+3gYxC6PR4v9GXb5KLID05JoMo0djx0hfBptu+mYMisKEuRXbrpLTMAQhPa+2/qOwPQeJvdqFemQex
  UDm9Jqbw+LADwi3AUbA2zK7KkdL7CpF96OqNwKMgKzq9Qd1SWJX6cjFzCjPhs4lmVehm5YRhytFym3pPXOLHqTOUJpPaXcFZVDzUpg
  d8DA9jI3WtN6ZkyOFqX3RAzJypwNrBySUbbLXFo7Zn4PS9bWXgbjyDLn61LzDMvRc1Y99yzmVAe8S4xT0q3Y+rJDqFTSi3OJVqj9GB
  wbe2iqag4CbQRkxh78LcwNws20jq1H8LdKpYRh23vYyhyEJ93jEsQMao7NaIUCY1B2FK4VQQUt0SUYK8x6ROuTC1qSfyJZ63E5m7ps
  n9KARdcW+IE9eYQm+3sBSygsOGc27MK9DORzr8cgocxyRn4MvmKEE0t6gB2J8vixdUG7v4dBJu65keeA5RerMAPLLy6aA5YmQQSz0A
  GNisTFVJOALZqjEJhbkVRgyekSLLOgoS5Hy5nlgyQPBGQWMY5Pi4iJPsrdC84MPgi8J8/KXI8FtlKO4TY3doTawpBrYNG/l8CMSgD4
  jB887oUyGep/SWp4rNv62sDuylCQf8TKDyzCvI7Wu8llbqnXgYUKDyyWHUFuDklOrnf3KqEVaq4oYDlBPAiwHMmzgRXm/mcN6v5jbH
  Q/aIo3ADZrVt9flpdYIYFVrYfrQdgqWnGzHA8srrmP0cSzfxNXqxNht8G/Hq6kpgppBa1MeGDfwddU+8vLFpbJ0t4RmK8YJqH4hwUY
  yQMMHvPMkRNuva7AOIuO84D97Irwsu7TAnMzy5TQbb0jIgObVckE5o5KtxDyaJ6BgfG7Vy859wG2OHO7PGsFTMB057Y6EjAB0y1gur
  Xp0KZDwARML87hwBSaSgpNKfjbLPir9IryYUpgFgFTiYBqOlSEwwRMZW7uLSIMmApJSR5gKtXetFRbH0OQrIf63Gjfz430QR/DeqhP
  ZqOYlX0yq4/SMwMx/o/S1fahTdsHNVZp1lhFrYuatS5Sc7BmzcHUfm9FmJr2e2pwCXkFzGtwqRayPsHKWsiqSfN60Ll9V221QY8Fpo
  MGpkStP2hAR3nYmbEc5aHDcizMiA7L0XFUySoDjqPSgW9BgV23wXWkYj+tdWhpajB+/dd1LHAzZXXwdjM1dbR9MwUHj0qoOQg3E9Vm
  mMXDgNiAloJ/P8kCrCrnGQqsJC8YDiwi7gms4dlGKQywOMVQhSEbqAMDlqPeVJGlDxikCDON2WB4aGHJGYHlc4I80gbJRmMF3gvCo6
  zV8+ZpHJX9DFPDrvztYka0/iZo7dagjtZXbVKqNhENovUnUtZuLKu2fNQvzidShhYWMD+Nfp2X7MHf6NoCQsc6UZAx+PuTmfHFsCm2
  We2wFgYDezCjDZckBykiUt54YHu/zJWbqxjY3h62IbC7xSl6A9t707EhsKkIb04cmd/JBr97xeVELttfEjrZ4Hevy5yWEeF7IgY1jf
  YHZreLI8u8YmK4YLdbErFZHtRQd1wSLdjcPT5WgKFE2hPY+VYCG5NcGc1eAnQLYItBbiywqbTD3YG9MCgExsaJHVjE/oWWgYAJmIAJ
  mC4Bu8X1H8vmjxhiNNs2AAAAAElFTkSuQmCC`;

export const seller: SellerDetails = {
  postalAddress: inRiverside('14 Mill Lane'),
  email: 'accounts@spokeandsprocket.example',
  phone: '555 0142',
  taxId: '00-1234567',
  bankDetails: 'Riverside Savings, account 0042117305',
  logo: `data:image/png;base64,${logo.replace(/\s/g, '')}`,
  defaultTerms: 'net-30',
  defaultNote: 'Thank you for riding with us.',
};
